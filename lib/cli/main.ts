#!/usr/bin/env node
// The `householder` command.
import { run } from './program.js';

void run(process.argv);
