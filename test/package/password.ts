export const PASSWORD = 'Malet-Place-1878';
