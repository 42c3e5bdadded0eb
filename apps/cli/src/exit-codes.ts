export const exitCodes = {
  success: 0,
  /** The input was read, and supports no model, has no solutions, or cannot give the image that was asked for. */
  noModel: 1,
  /** Bad usage, or unreadable input. */
  badInput: 2,
  /** A fault of geom's own: EX_SOFTWARE of sysexits.h. */
  internalError: 70,
} as const;
