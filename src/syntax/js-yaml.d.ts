/** The part of js-yaml that we use. The package has no types of its own. */
declare module "js-yaml" {
  export class Type {
    constructor(tag: string, options: Partial<Type>);
    kind: string;
    resolve(text: string): boolean;
    construct(text: string): object;
  }
  export const types: { timestamp: Type };
  export const DEFAULT_SCHEMA: { extend(types: { implicit: Type[] }): object };
  export function load(text: string, options: { schema: object }): unknown;
}
