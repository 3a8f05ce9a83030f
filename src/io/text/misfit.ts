/** A value does not fit the type that was chosen from a sample of its file. */
export class Misfit extends Error {}
