declare module 'class-transformer/cjs/TransformOperationExecutor.js' {
  export class TransformOperationExecutor {
    constructor(direction: import('class-transformer').TransformationType, options: object);
    /** The keys of an object that get converted. */
    getKeys(target: unknown, object: object, isMap: boolean): string[];
  }
}
