// Left-looking supernodal Cholesky factorisation (Ng and Peyton, SIAM J. Sci. Comput. 14, 1993). Columns that share a
// pattern form dense panels, so most of the work is done by BLAS. Eigen's Cholesky goes a column at a time, and is
// several times slower on a large grid.
#include <algorithm>
#include <cmath>

#include "../linalg/lapack.h"
#include "factors.h"

namespace householder {
namespace {

// Each panel stores its whole diagonal block, so a wider one would waste more.
constexpr int WIDEST_PANEL = 128;
// An update of fewer multiplications does not repay a call to BLAS.
constexpr int64_t LEAST_BLAS_WORK = 1024;

// Consecutive columns of L, in a dense column-major array. Its first rows are its own columns.
struct Panel {
  int first = 0, width = 0, height = 0;
  int64_t rowStart = 0, valueStart = 0;
};

// Where the entries of L are, from the elimination tree (Liu, SIAM J. Matrix Anal. Appl. 11, 1990).
struct Structure {
  Structure(const Pattern& pattern, int64_t limit) : panelOf(pattern.size), nonZeros(pattern.size) {
    std::vector<int> parent(pattern.size, -1), counts(pattern.size, 1), lastRow(pattern.size, -1);
    for (int j = 0; j < pattern.size; ++j) {
      for (int k = pattern.starts[j]; k < pattern.starts[j + 1]; ++k) {
        for (int i = pattern.indices[k]; i < j && lastRow[i] != j; i = parent[i], ++nonZeros) {
          lastRow[i] = j;
          ++counts[i];
          if (parent[i] < 0) parent[i] = j;
        }
      }
      if (nonZeros > limit) refuseFill();
    }
    for (int j = 0; j < pattern.size; ++j) {
      const bool continues = j > 0 && parent[j - 1] == j && counts[j - 1] == counts[j] + 1;
      if (!continues || panels.back().width == WIDEST_PANEL) {
        panels.push_back({j, 0, counts[j], static_cast<int64_t>(rows.size()), valueCount});
        rows.resize(rows.size() + counts[j]);
      }
      Panel& panel = panels.back();
      rows[panel.rowStart + panel.width++] = j;
      panelOf[j] = static_cast<int>(panels.size()) - 1;
      valueCount += panel.height;
    }
    if (valueCount > limit) refuseFill();
    listRows(pattern, parent);
  }

  std::vector<Panel> panels;
  std::vector<int> panelOf, rows;
  // For each entry of the matrix on or above the diagonal, the place of its mirror image in L; otherwise -1.
  std::vector<int> places;
  int64_t nonZeros, valueCount = 0;

 private:
  // Row j lies in every panel on the way up the tree from its entries.
  void listRows(const Pattern& pattern, const std::vector<int>& parent) {
    std::vector<int> filled;
    for (const Panel& panel : panels) filled.push_back(panel.width);
    places.assign(pattern.indices.size(), -1);
    for (int j = 0; j < pattern.size; ++j) {
      for (int k = pattern.starts[j]; k < pattern.starts[j + 1] && pattern.indices[k] <= j; ++k) {
        const int i = pattern.indices[k], home = panelOf[i];
        for (int s = home; s != panelOf[j] && rows[panels[s].rowStart + filled[s] - 1] != j;) {
          rows[panels[s].rowStart + filled[s]++] = j;
          s = panelOf[parent[panels[s].first + panels[s].width - 1]];
        }
        const Panel& panel = panels[home];
        const int row = home == panelOf[j] ? j - panel.first : filled[home] - 1;
        places[k] = static_cast<int>(panel.valueStart + int64_t{i - panel.first} * panel.height + row);
      }
    }
  }
};

template <class T>
class Cholesky final : public Factors {
 public:
  Cholesky(const Pattern& pattern, int64_t limit) : structure_(pattern, limit), values_(structure_.valueCount) {
    for (const Panel& panel : structure_.panels) {
      widest_ = std::max(widest_, panel.width);
      tallest_ = std::max(tallest_, panel.height);
    }
  }

  bool factor(const double* given, double) override {
    const std::vector<int>& places = structure_.places;
    T* values = values_;
    std::fill_n(values, structure_.valueCount, T{});
    for (size_t k = 0; k < places.size(); ++k) {
      if (places[k] >= 0) values[places[k]] = conjugate(reinterpret_cast<const T*>(given)[k]);
    }
    return compute([&] { return eliminate() ? 0 : 1; }, stackToFactor(widest_)) == 0;
  }

  void solve(double* data, bool) override {
    T* x = reinterpret_cast<T*>(data);
    for (const Panel& panel : structure_.panels) {
      const int* rows = rowsOf(panel);
      for (int c = 0; c < panel.width; ++c) {
        const T* column = columnOf(panel, c);
        const T value = x[rows[c]] /= std::real(column[c]);
        for (int r = c + 1; r < panel.height; ++r) x[rows[r]] -= column[r] * value;
      }
    }
    for (auto panel = structure_.panels.rbegin(); panel != structure_.panels.rend(); ++panel) {
      const int* rows = rowsOf(*panel);
      for (int c = panel->width - 1; c >= 0; --c) {
        const T* column = columnOf(*panel, c);
        T sum = x[rows[c]];
        for (int r = c + 1; r < panel->height; ++r) sum -= conjugate(column[r]) * x[rows[r]];
        x[rows[c]] = sum / std::real(column[c]);
      }
    }
  }

  int64_t nonZeros() const override { return structure_.nonZeros; }

 private:
  const int* rowsOf(const Panel& panel) const { return structure_.rows.data() + panel.rowStart; }
  T* columnOf(const Panel& panel, int c) const {
    return static_cast<T*>(values_) + panel.valueStart + int64_t{c} * panel.height;
  }

  bool eliminate() {
    const std::vector<Panel>& panels = structure_.panels;
    const int count = static_cast<int>(panels.size());
    // A finished panel waits in a linked list at the next panel that it updates, from its row `reached` on.
    std::vector<int> head(count, -1), next(count), reached(count), localRows(structure_.panelOf.size());
    const auto enqueue = [&](int s, int row) {
      if ((reached[s] = row) == panels[s].height) return;
      int& list = head[structure_.panelOf[rowsOf(panels[s])[row]]];
      next[s] = list;
      list = s;
    };
    const Buffer<T> product(tallest_, widest_);
    for (int s = 0; s < count; ++s) {
      const Panel& panel = panels[s];
      for (int r = 0; r < panel.height; ++r) localRows[rowsOf(panel)[r]] = r;
      while (head[s] >= 0) {
        const int source = head[s];
        head[s] = next[source];
        enqueue(source, update(panel, panels[source], reached[source], localRows, product));
      }
      if (!finish(panel)) return false;
      enqueue(s, panel.width);
    }
    return true;
  }

  // Subtracts what the rows of `source` from `from` on contribute to `target`. Returns its first row beyond the target.
  int update(const Panel& target, const Panel& source, int from, const std::vector<int>& localRows, T* product) const {
    const int* rows = rowsOf(source) + from;
    const int m = source.height - from, stride = source.height;
    const int n = static_cast<int>(std::lower_bound(rows, rows + m, target.first + target.width) - rows);
    const T* block = columnOf(source, 0) + from;
    const bool usesBlas = int64_t{m} * n * source.width >= LEAST_BLAS_WORK;
    if (usesBlas) {
      const T one = 1, zero = 0;
      pick<T>(cblas_dgemm, cblas_zgemm)(CblasColMajor, CblasNoTrans, operation(adjoint<T>), m, n, source.width,
                                        byBlas(one), block, stride, block, stride, byBlas(zero), product, m);
    }
    for (int c = 0; c < n; ++c) {
      T* column = columnOf(target, rows[c] - target.first);
      for (int r = c; r < m; ++r) {
        T sum = usesBlas ? product[int64_t{c} * m + r] : T{};
        for (int p = 0; !usesBlas && p < source.width; ++p) {
          sum += block[int64_t{p} * stride + r] * conjugate(block[int64_t{p} * stride + c]);
        }
        column[localRows[rows[r]]] -= sum;
      }
    }
    return from + n;
  }

  // Factors the diagonal block, and divides the rows below by it.
  bool finish(const Panel& panel) const {
    T* block = columnOf(panel, 0);
    const int width = panel.width, height = panel.height;
    if (width == 1) {
      if (!(std::real(block[0]) > 0)) return false;
      const double root = std::sqrt(std::real(block[0]));
      for (int r = 0; r < height; ++r) block[r] /= root;
      return true;
    }
    if (lapack(FOR_T(potrf), 'L', width, block, height) != 0) return false;
    const T one = 1;
    pick<T>(cblas_dtrsm, cblas_ztrsm)(CblasColMajor, CblasRight, CblasLower, operation(adjoint<T>), CblasNonUnit,
                                      height - width, width, byBlas(one), block, height, block + width, height);
    return true;
  }

  Structure structure_;
  Buffer<T> values_;
  int widest_ = 1, tallest_ = 1;
};

}  // namespace

std::unique_ptr<Factors> analyzeCholesky(const Pattern& pattern, bool complex, int64_t limit) {
  if (complex) return std::make_unique<Cholesky<Complex>>(pattern, limit);
  return std::make_unique<Cholesky<double>>(pattern, limit);
}

}  // namespace householder
