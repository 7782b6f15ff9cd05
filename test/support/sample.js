// To stay fast, `npm test` runs a fixed sample of generated and repetitive cases. CI runs them all.
export const ALL_CASES = Boolean(process.env.ALL_CASES);

export const sampleSize = all => (ALL_CASES ? all : Math.ceil(all / 4));

export const sample = cases => cases.slice(0, sampleSize(cases.length));
