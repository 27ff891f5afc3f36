// Makes OpenBLAS a safe guest in a Node process: its kernel, its threads and its use of the stack.
#pragma once

#include <cstddef>
#include <functional>

namespace householder {

// Replaces OpenBLAS's generic fallback kernel with the best that the processor can run. Only the first call acts.
void chooseKernel();

// The stack that a call needs. Each threaded OpenBLAS driver keeps a table of over half a megabyte there, and the LU
// and Cholesky drivers recurse, so they overflow the 4 MB of a Worker.
enum class Stack : size_t { shallow = size_t{2} << 20, deep = size_t{32} << 20 };

// The stack for a recursive factorisation: OpenBLAS uses its threaded driver only from a certain order on.
inline Stack stackToFactor(int order) { return order < 64 ? Stack::shallow : Stack::deep; }

// Every use of BLAS or LAPACK goes through here. It runs `work`, which must not touch JavaScript, on a thread of its
// own if this one has too little stack left, and keeps the thread count from changing meanwhile. Do not nest it.
int compute(const std::function<int()>& work, Stack stack = Stack::shallow);

// Inside `compute`: the number of OpenBLAS's threads.
int threadCount();

// Inside `compute`: runs part(0) to part(count − 1) at once on those threads, of which there must be as many. A part
// may neither throw nor call BLAS. Threads of our own would have to compete with them, since they spin between calls.
void inParallel(int count, const std::function<void(int)>& part);

}  // namespace householder
