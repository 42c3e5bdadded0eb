export const exitCodes = {
  success: 0,
  /** The input was read, and supports no model or has no solutions. */
  noModel: 1,
  /** Bad usage, or unreadable input. */
  badInput: 2,
  /** A fault of geom's own: EX_SOFTWARE of sysexits.h. */
  internalError: 70,
} as const;
