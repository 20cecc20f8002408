import { memoized, type Shape } from '../../../schema/output/index.js';
import { then, type MaybePromise } from '../../../wire/index.js';
import { plainProperties } from './plain-properties.js';

/** Writes the properties of a resource, each with a leading comma: `,"id":1,"name":"x"`. */
export const compileProperties = memoized(
  (shape: Shape) =>
    (source: object): MaybePromise<string> =>
      then(plainProperties(shape, source), (properties) => {
        const members = JSON.stringify(properties).slice(1, -1);
        return members && `,${members}`;
      }),
);
