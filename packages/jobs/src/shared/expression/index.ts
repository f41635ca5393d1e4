export { type Definition, longestExpression, parseDefinition, parseExpression } from "./parse.ts";
export {
  type Comparison,
  type Expression,
  faultAt,
  type Operator,
  type Place,
  type Written,
} from "./syntax.ts";
