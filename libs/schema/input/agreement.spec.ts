import { getMetadataStorage, useContainer } from 'class-validator';
import fc from 'fast-check';
import { asParsed, compile, SCALE, verdictOn } from '../../../test/support/pipe-oracle.js';
import {
  bodyFor,
  classFrom,
  classPlan,
  countsOnLeniency,
  isExact,
  pipeOptions,
} from '../../../test/support/random-dtos.js';
import { faultsBehind, inputSchema, inputWarnings } from './index.js';

// class-validator's own container searches a list of every constraint so far, which makes a long run quadratic.
useContainer({ get: (Constraint) => new Constraint() });

const trials = (pipes: number) =>
  fc.tuple(classPlan(2), fc.array(pipeOptions, { minLength: pipes, maxLength: pipes }), fc.nat());

it.each([1, 2])(
  'agrees with %i real pipes in turn, on random classes and bodies',
  async (pipes) => {
    const counts = { accepted: 0, refused: 0 };
    const agrees = fc.asyncProperty(trials(pipes), async ([plan, validations, seed]) => {
      // class-validator scans every class that it knows for each object.
      (getMetadataStorage() as any).validationMetadatas.clear();
      const dto = classFrom(plan);
      const schema = inputSchema(dto, { validations });
      const accepts = compile(schema);
      const implicit = validations.some(({ transformOptions }) => transformOptions?.enableImplicitConversion);
      inputWarnings(dto, validations[0]);

      for (const body of fc.sample(bodyFor(plan).map(asParsed), { seed, numRuns: 25 })) {
        const { accepted, thrown, value } = await verdictOn(dto, body, validations);
        counts[accepted ? 'accepted' : 'refused']++;
        const fail = (what: string) => {
          throw new Error(
            `${what} ${JSON.stringify(body)}\n${JSON.stringify({ plan, validations })}\n${JSON.stringify(schema)}`,
          );
        };
        const lenient = countsOnLeniency(plan, body, implicit);
        if (accepted && !accepts(body) && !lenient) fail('The schema refuses');
        if (!accepted && !thrown && accepts(body) && isExact(plan) && !lenient && pipes === 1)
          fail('The schema accepts');
        if (thrown && pipes === 1 && !faultsBehind(thrown, dto, value, validations[0]).length)
          fail(`"${thrown}" is a 500 for`);
      }
    });
    await fc.assert(agrees, { seed: 47, numRuns: 100 * SCALE });
    expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(400 * SCALE);
  },
  3_600_000,
);
