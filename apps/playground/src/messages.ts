import type { FeatureMatches, Features } from '@geom/features';
import type { Camera } from '@geom/geometry/camera.ts';
import type { AnyModel, Vector3 } from '@geom/geometry/models.ts';
import type { ProblemId, SettingType } from '@geom/problems/catalogue.ts';
import type { EstimateFigures } from '@geom/report/figures/estimate.ts';

export type ProblemChoice = ProblemId | 'auto';

/** An input of the form, named for its option. */
export interface Field {
  name: string;
  type: SettingType;
  help: string;
  placeholder: string;
}

/** Texts, by the names of their fields. */
export type Values = Partial<Record<string, string>>;

/** What the build puts in the page. */
export interface PageData {
  problems: { id: ProblemChoice; summary: string; leastRows: number }[];
  /** Pairs of JPEG files, in base 64. */
  examples: { label: string; files: { name: string; base64: string }[] }[];
  workerScript: string;
}

export interface EstimateJob {
  problem: ProblemChoice;
  matches: File;
  /** Calibrations and RPCs, which a field may name. */
  companions: File[];
  /** What was typed. An empty field takes its value from the file. */
  values: Values;
  /** The URLs of the photographs. */
  photos: string[];
  /** The photographs in which the matches were found, if that was here. */
  matched?: { name: string; width: number; height: number; note?: string }[];
  includePoints?: boolean;
}

/** A model that maps image 1 onto image 2, with its given cameras and one of its inliers in image 1. */
export interface ImageMap {
  model: AnyModel;
  cameras: (Camera | undefined)[];
  inlier: [x: number, y: number];
}

export interface AlignJob {
  photos: File[];
  map: ImageMap;
  /** `view` is the aligned image, reduced to fit a screen. */
  kind: 'view' | 'aligned' | 'mosaic';
}

export interface Estimate {
  figures: EstimateFigures;
  inliers: number[];
  /** The model in sentences. */
  words: string[];
  /** The problems that `auto` passed over. */
  considered: readonly { problem: string; reason: string }[];
  json: string;
  hasPosition: boolean;
  map?: ImageMap;
  /** With `includePoints`, for each row. */
  points?: (Vector3 | null)[];
}

/** A photograph, upright. */
export interface Detection {
  features: Features;
  /** From Exif, in pixels. */
  focal?: number;
  /** What was done with Exif tags that could not be taken as they stand. */
  note?: string;
  /** Reduced to fit a screen. */
  preview: Blob;
}

/** What the worker does. */
export interface Jobs {
  detect(file: File): Detection;
  match(pair: Features[]): FeatureMatches;
  /** A PNG file. */
  align(job: AlignJob): Blob;
  /** `fields` are those that the problem reads, and `values` what they were taken to hold. */
  estimate(job: EstimateJob): { fields: Field[]; values: Values } & (Estimate | { error: string });
}

export type Reply = { progress: number } | { result: unknown } | { error: string };
