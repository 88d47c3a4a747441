import jsep from 'jsep';
import { InputError } from '../support/errors.ts';
import { FUNCTIONS, type Operation, OPERATORS } from './operations.ts';

const MOST_CHARACTERS = 1000;
/** x, y, z, then the same three as fractions of a box. */
const VARIABLES = ['x', 'y', 'z', 'u', 'v', 'w'];
/** The value of a field that is followed, and the same as a share of its span. */
const FOLLOWED = ['f', 't'];
const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

/** `axes` has a bit for each axis that the step varies along. `a` and `b` are earlier steps. */
export type Step = { readonly axes: number } & (
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly axis: number; readonly fraction: boolean }
  | { readonly kind: 'followed'; readonly fraction: boolean }
  | { readonly kind: 'operation'; readonly operation: Operation; readonly a: number; readonly b: number }
);

/** Steps in the order to take them. The last is the result. */
export type Formula = readonly Step[];

/** jsep leaves these out of its types, or keeps no places. */
type Placed = jsep.CoreExpression & { start?: number; end?: number };

// To jsep, ^ is XOR and a sign binds tighter than any operator. Read as part of its base's token, a power binds
// tighter than a sign and groups from the right, as in mathematics.
jsep.removeBinaryOp('^');
jsep.removeBinaryOp('**');
jsep.removeAllLiterals();
jsep.hooks.add('gobble-token', function (env) {
  const start = this.index;
  if (/[\d.]/.test(this.char)) env.node = this.gobbleNumericLiteral();
  else if (/[a-z]/i.test(this.char)) {
    env.node = this.gobbleTokenProperty({ type: 'Identifier', ...this.gobbleIdentifier(), start });
  }
});
jsep.hooks.add('after-token', function (env) {
  this.gobbleSpaces();
  const sign = ['^', '**'].find((text) => this.expr.startsWith(text, this.index));
  if (!env.node || !sign) return;
  this.index += sign.length;
  const right = this.gobbleToken() || this.throwError(`Expected expression after ${sign}`);
  env.node = { type: 'BinaryExpression', operator: '^', left: env.node, right };
});
jsep.hooks.add('after-expression', function (env) {
  if (!env.node) return;
  if (/[^,)]/.test(this.char)) this.throwError('Expected an operator such as *');
  env.node.end = this.index;
});

function fault(text: string, index: number, cause: string, remedy: string): InputError {
  const place = index < text.length ? `character ${index + 1} ("${text.slice(index, index + 12)}")` : 'the end';
  return new InputError(`${cause} at ${place} of the formula. ${remedy}`);
}

/** Slips that jsep would let by, or explain badly. Each pattern matches at the place to name. */
const SLIPS = [
  [/[^a-z\d\s.,()+\-*/^]/i, 'Unexpected sign', 'Use numbers, names, + - * / ^ and round brackets.'],
  [/(?<=(?:^|\()\s*),|,(?=\s*(?:\)|$))/, 'Stray comma', 'Remove it.'],
  [/(?<=\(\s*)\)/, 'Empty brackets', 'Put a value in them.'],
  [/(?<=[\d.)]\s*)(?<![a-z]\d+\s*)\(|(?<=\b\d+)(?!e[+-]?\d)[a-z]/i, 'Missing operator', 'Write * for a product.'],
  [/(?<=(?:\)|\b[a-z]\w*)\s*)\./i, 'Stray point', 'Write * for a product.'],
] as const;

function treeOf(text: string): jsep.Expression {
  if (text.trim() === '') throw new InputError('The formula is empty. Give a number, or a formula of x, y and z.');
  if (text.length > MOST_CHARACTERS) {
    throw new InputError(`The formula has ${text.length} characters. Shorten it to ${MOST_CHARACTERS} at most.`);
  }
  for (const [pattern, cause, remedy] of SLIPS) {
    const index = text.search(pattern);
    if (index >= 0) throw fault(text, index, cause, remedy);
  }
  try {
    return jsep(text);
  } catch (error) {
    const { index, description } = error as { index: number; description: string };
    throw fault(text, index, description, 'Mend it there.');
  }
}

/** Reads a formula into steps of arithmetic, each repeated part once. The text is never run as code. */
export function parseFormula(text: string, mayFollow = false): Formula {
  const steps: Step[] = [];
  const known = new Map<string, number>();
  const add = (key: string, step: Step): number => {
    const index = known.get(key) ?? steps.push(step) - 1;
    known.set(key, index);
    return index;
  };
  const constant = (value: number) => add(String(value), { kind: 'constant', axes: 0, value });
  const apply = (name: string, operation: Operation, a: number, b = a) =>
    add(`${name} ${a} ${b}`, { kind: 'operation', axes: steps[a].axes | steps[b].axes, operation, a, b });

  const named = ({ name, start = 0 }: jsep.Identifier & Placed): number => {
    const [value, index] = [CONSTANTS.get(name), VARIABLES.indexOf(name)];
    if (value !== undefined) return constant(value);
    if (index >= 0)
      return add(name, { kind: 'variable', axes: 1 << (index % 3), axis: index % 3, fraction: index > 2 });
    if (mayFollow && FOLLOWED.includes(name))
      return add(name, { kind: 'followed', axes: 0b111, fraction: name === 't' });
    if (FUNCTIONS.has(name)) throw fault(text, start, `${name} lacks its brackets`, `Write ${name}(…).`);
    throw fault(text, start, `Unknown name "${name}"`, `Use ${[...VARIABLES, ...CONSTANTS.keys()].join(', ')}.`);
  };
  const called = (node: jsep.CallExpression): number => {
    const { name, start = 0 } = node.callee as jsep.Identifier & Placed;
    const found = FUNCTIONS.get(name);
    if (!found) throw fault(text, start, `Unknown function "${name}"`, `Use ${[...FUNCTIONS.keys()].join(', ')}.`);
    if (node.arguments.length !== found.operands) {
      throw fault(text, start, `Wrong number of values for ${name}`, `Give it ${found.operands}.`);
    }
    const [a, b] = node.arguments.map(visit);
    return apply(name, found.operation, a, b);
  };
  const visit = (expression: jsep.Expression): number => {
    const node = expression as Placed;
    switch (node.type) {
      case 'Literal':
        return constant(Number(node.value));
      case 'Identifier':
        return named(node);
      case 'CallExpression':
        return called(node);
      case 'UnaryExpression':
        return apply(node.operator, OPERATORS[node.operator], constant(0), visit(node.argument));
      case 'BinaryExpression':
        return apply(node.operator, OPERATORS[node.operator], visit(node.left), visit(node.right));
      default: {
        // With the signs that SLIPS allows, all else is a list.
        const [first] = (node.body ?? node.expressions) as Placed[];
        throw fault(text, first.end ?? 0, 'Stray comma', 'Write decimals with a point.');
      }
    }
  };
  visit(treeOf(text));
  return steps;
}

/** The formula `left − right`. */
export function differenceOf(left: Formula, right: Formula): Formula {
  const shift = left.length;
  const both = [...left, ...right.map((s) => (s.kind === 'operation' ? { ...s, a: s.a + shift, b: s.b + shift } : s))];
  const [a, b] = [shift - 1, both.length - 1];
  return [...both, { kind: 'operation', axes: both[a].axes | both[b].axes, operation: OPERATORS['-'], a, b }];
}
