/**
 * Starts the name of a unit that records nothing, and only does groundwork for a stage's other units. It sorts
 * before every id. A stage that resumes runs these again, since what they worked out was lost with the process.
 */
export const PREPARING = '!';
