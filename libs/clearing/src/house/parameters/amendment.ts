/** The day from which JSCC's amendment of the swap rules holds. Each rule that it changed is a dated parameter. */
export const AMENDMENT_OF_2024 = '2024-03-04';
