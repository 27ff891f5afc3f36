// Arithmetic expressions, parsed by recursive descent into closures. No text is ever run as code.
//
//   sum = product {("+" | "-") product}      product = signed {("*" | "/") signed}
//   signed = ("+" | "-") signed | power      power = atom [("^" | "**") signed]
//   atom = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
import { describe } from '../core/check.js';
import { ParseError } from '../core/errors.js';
import { nearestName } from '../core/options.js';

/** The value of an expression, for these variables and parameters. */
export type Formula = (x: Float64Array, p: Float64Array) => number;

export interface Scope {
  /** Each takes as many arguments as its `length`, which is 1 or 2. */
  readonly functions: Readonly<Record<string, (a: number, b: number) => number>>;
  /** What a name stands for. It throws if the name is unknown. */
  readonly resolve: (name: string) => Formula;
}

/** These bound the depth of the stack, in parsing and in evaluation. */
const LONGEST = 4000;
const DEEPEST = 100;

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const NUMBER = /^\.?\d/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\*\*|\S/gu;

class Parser {
  readonly #where: string;
  readonly #scope: Scope;
  readonly #tokens: RegExpMatchArray[];
  #next = 0;
  #depth = 0;

  constructor(where: string, text: string, scope: Scope) {
    this.#where = where;
    this.#scope = scope;
    this.#tokens = Array.from(text.replaceAll('−', '-').matchAll(TOKEN));
  }

  whole(): Formula {
    const formula = this.#sum();
    if (this.#next < this.#tokens.length) throw this.#expected('an operator such as *');
    return formula;
  }

  #error(cause: string, token = this.#next): ParseError {
    const index = this.#tokens.at(token)?.index;
    return new ParseError(
      `${this.#where}, ${index === undefined ? 'at the end' : `character ${index + 1}`}: ${cause}`,
      1,
    );
  }

  #expected(what: string): ParseError {
    const found = this.#tokens.at(this.#next)?.[0];
    return this.#error(`expected ${what}${found === undefined ? '' : `, found ${describe(found)}`}`);
  }

  /** Consumes the next token if it is one of these. */
  #take(...choices: string[]): string | undefined {
    const token = this.#tokens.at(this.#next)?.[0];
    if (token === undefined || !choices.includes(token)) return undefined;
    this.#next++;
    return token;
  }

  #sum(): Formula {
    let result = this.#product();
    for (let operator; (operator = this.#take('+', '-'));) {
      const [left, right] = [result, this.#product()];
      result = operator === '+' ? (x, p) => left(x, p) + right(x, p) : (x, p) => left(x, p) - right(x, p);
    }
    return result;
  }

  #product(): Formula {
    let result = this.#signed();
    for (let operator; (operator = this.#take('*', '/'));) {
      const [left, right] = [result, this.#signed()];
      result = operator === '*' ? (x, p) => left(x, p) * right(x, p) : (x, p) => left(x, p) / right(x, p);
    }
    return result;
  }

  #signed(): Formula {
    if (++this.#depth > DEEPEST) throw this.#error(`it is nested more than ${DEEPEST} deep`);
    const sign = this.#take('+', '-');
    const operand = sign ? this.#signed() : this.#power();
    this.#depth--;
    return sign === '-' ? (x, p) => -operand(x, p) : operand;
  }

  #power(): Formula {
    const base = this.#atom();
    if (!this.#take('^', '**')) return base;
    const exponent = this.#signed();
    return (x, p) => Math.pow(base(x, p), exponent(x, p));
  }

  #atom(): Formula {
    if (this.#take('(')) {
      const inner = this.#sum();
      if (!this.#take(')')) throw this.#expected('")"');
      return inner;
    }
    const token = this.#tokens.at(this.#next)?.[0] ?? '';
    if (!NUMBER.test(token) && !NAME.test(token)) throw this.#expected('a number, a name or "("');
    const at = this.#next++;
    if (NAME.test(token)) return this.#take('(') ? this.#call(token, at) : this.#scope.resolve(token);
    const value = Number(token);
    if (value === Infinity) throw this.#error(`${describe(token)} is beyond the range of a double`, at);
    return () => value;
  }

  #call(name: string, at: number): Formula {
    const { functions } = this.#scope;
    if (!Object.hasOwn(functions, name)) {
      throw this.#error(
        `there is no function ${describe(name)}; did you mean ${nearestName(name, Object.keys(functions))}?`,
        at,
      );
    }
    const f = functions[name];
    const operands = [this.#sum()];
    while (this.#take(',')) operands.push(this.#sum());
    if (!this.#take(')')) throw this.#expected('")"');
    if (operands.length !== f.length)
      throw this.#error(`${name} takes ${f.length === 1 ? '1 argument' : '2 arguments'}, got ${operands.length}`, at);
    const [first, second] = operands;
    const unary = f as (a: number) => number;
    return f.length === 1 ? (x, p) => unary(first(x, p)) : (x, p) => f(first(x, p), second(x, p));
  }
}

/** Parses `text`, or throws a `ParseError` that starts with `where` and gives the place of the fault. */
export function parseExpression(where: string, text: string, scope: Scope): Formula {
  if (text.length > LONGEST) throw new ParseError(`${where}: is longer than ${LONGEST} characters`, 1);
  return new Parser(where, text, scope).whole();
}
