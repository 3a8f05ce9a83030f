import { DOUBLE } from '../../../planner/types.js';
import { randomAt } from '../../numeric/random.js';
import { scalar } from '../definition.js';

export const randomAtFunction = scalar({
  name: 'random_at',
  parameters: ['position', 'seed'],
  description: 'The uniform random number in [0, 1) at a whole position in the sequence of a seed. It never varies.',
  example: { sql: 'random_at(7, 42) = random_at(7, 42)', result: 'true' },
  overloads: [{ args: [DOUBLE, DOUBLE], returns: DOUBLE, row: randomAt }],
});
