export const EXAMPLES = {
  'Flippers and mass': `SELECT species, island, "Flipper Length (mm)" AS flipper, "Body Mass (g)" AS mass
FROM penguins
WHERE mass IS NOT NULL
ORDER BY mass DESC`,

  'A line for each species': `SELECT species, round(fit.r2, 3) AS r2, round(fit.coef[1], 1) AS grams_per_mm
FROM (
  SELECT species, lstsq("Body Mass (g)", ["Flipper Length (mm)"]) AS fit
  FROM penguins GROUP BY species
)`,

  'Summarize every column': 'SUMMARIZE penguins',

  'A million sums of twelve': `SELECT sum(random()) - 6 AS total
FROM range(12000000) t(i)
GROUP BY i // 12`,
};
