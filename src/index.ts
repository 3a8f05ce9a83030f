export { OgiveError } from '../grammar/errors.js';
