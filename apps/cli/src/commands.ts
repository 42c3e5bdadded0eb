import { allSettings, type SettingType } from '@geom/problems/catalogue.ts';
import { type Command, type Flag, flagOf } from './arguments/command.ts';
import { alignedImageFlags, photographFlags } from './photos/flags.ts';

function grouped(group: string, flags: Record<string, Flag>): Record<string, Flag> {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { ...flag, group }]));
}

const json: Flag = { describe: 'print one JSON object' };
const report: Flag = { value: 'FILE', describe: 'write a self-contained HTML report' };

const settingValues: Record<SettingType, string> = {
  camera: 'CAMERA',
  rpc: 'FILE',
  rig: 'FILE',
  number: 'N',
  numbers: '"N N …"',
};

/** A flag for each setting that some problem declares. */
const settingFlags = grouped(
  'Settings, which override those in the file. A CAMERA is a size (1920x1080), a COLMAP camera, or a calibration file:',
  Object.fromEntries(
    allSettings.map(({ name, type, help, default: usual }) => {
      const describe = help.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase()).replace(/\.$/, '');
      return [
        flagOf(name),
        { value: settingValues[type], describe: usual ? `${describe}; default ${usual}` : describe },
      ];
    }),
  ),
);

const searchFlags = grouped('Search:', {
  threshold: { value: 'PX', describe: 'the largest error of an inlier; by default, adapted to the noise' },
  noise: { value: 'PX', describe: 'the standard deviation of a coordinate, if you know it' },
  'no-robust': { describe: 'take every row as right, and give the least-squares fit' },
  seed: { value: 'N', describe: 'the same seed gives the same result; default 0' },
  confidence: { value: 'P', describe: 'the probability of having found the best model, at which the search stops' },
  'min-iterations': { value: 'N', describe: 'solve at least this many samples' },
  'max-iterations': { value: 'N', describe: 'solve at most this many samples' },
  'max-time-ms': { value: 'MS', describe: 'stop the search after this long; results then depend on the machine' },
  solver: { value: 'own', describe: "give every sample to the problem's own solver, and none to a cheaper one" },
  kernel: { value: 'NAME', describe: 'wasm-simd, or reference to run without WebAssembly' },
  'ignore-scores': { describe: 'work as if the matches had no scores' },
});

const estimate: Command = {
  name: 'estimate',
  describe: 'Estimate a model from a file of matches, or from two photographs',
  operand: {
    name: 'matches',
    describe:
      'a file of matches: a text table, .npy, .npz or .pto, or - for standard input; with --jsonl, several; or two photographs',
    many: true,
  },
  flags: {
    ...grouped('Input:', {
      problem: {
        value: 'ID',
        describe: 'what to estimate; "geom problems" lists the ids. The default, auto, chooses one',
      },
      pair: { value: 'I,J', describe: 'the two images of a Hugin project, counted from 0' },
      image: { value: 'NAME', describe: "the image of OpenDroneMap's gcp_list.txt" },
    }),
    ...grouped('Photographs:', {
      ...photographFlags,
      'require-verified': {
        value: 'true|false',
        describe: 'refuse a model that too few matches support; true for photographs',
      },
    }),
    ...settingFlags,
    ...searchFlags,
    ...grouped('Output:', {
      json,
      jsonl: { describe: 'print a line of JSON for each file; a bad file stops nothing' },
      jobs: { value: 'N', describe: 'the number of threads that share the files of --jsonl; default 1' },
      errors: { describe: "add each row's error to the JSON, as errorsPx" },
      inliers: { value: 'FILE', describe: 'write the inlier rows, as they were read' },
      points: { value: 'FILE', describe: "write the inliers' 3D points, in camera 1's frame, as a PLY file" },
      ...alignedImageFlags,
      report,
      image1: { value: 'FILE', describe: 'the photograph of a file of matches, for --report, --warp and --mosaic' },
      image2: { value: 'FILE', describe: 'that of image 2' },
    }),
  },
  examples: [
    [
      'geom estimate matches.csv',
      'The simplest problem that suits the cameras named in the file, and explains its rows',
    ],
    ['geom estimate --problem e+f6 matches.csv', 'Pose and one focal length, with the cameras named in the file'],
    ['geom estimate --problem e5 --camera calibration.yml superglue.npz --json', 'Two views of one calibrated camera'],
    [
      'geom estimate --problem p4pf --camera 4032x3024 points.csv --report out.html',
      'Locate an uncalibrated photograph',
    ],
    ['geom estimate form.png scan.jpg --warp aligned.png', 'Align a scan to its template'],
    ['geom estimate --problem stitch3 --pair 0,1 panorama.pto', 'Two images of a Hugin panorama'],
    ['geom estimate --problem e5 pairs/*.csv --jsonl --jobs 4 > results.jsonl', 'Many files in one process'],
  ],
  load: () => import('./estimate/command.ts'),
};

const replay: Command = {
  name: 'replay',
  describe: 'Run a dataset, and measure the results against its truth',
  operand: {
    name: 'dataset',
    describe: 'a folder with a dataset.json or a COLMAP sparse model; with --merge, files of JSON lines',
    many: true,
  },
  flags: {
    ...grouped('Cases:', {
      problem: { value: 'ID', describe: 'run only this problem; auto runs on every case' },
      seeds: { value: 'N', describe: 'run each case with N seeds, from --seed up, and pool them' },
      jobs: { value: 'N', describe: 'the number of threads; default 1' },
      shard: { value: 'I/N', describe: 'run the Ith of N equal parts, counted from 1' },
      merge: { describe: 'run nothing, and summarise what --jsonl printed' },
    }),
    ...searchFlags,
    ...grouped('Output:', { json, jsonl: { describe: 'print a line of JSON for each case, and no summary' }, report }),
  },
  examples: [
    ['geom replay sparse/0 --jobs 4 --report out.html', 'Measure against a COLMAP reconstruction'],
    ['parallel geom replay my-dataset --shard {}/4 --jsonl ::: 1 2 3 4 | geom replay --merge -', 'Split, then merge'],
  ],
  load: () => import('./replay/command.ts'),
};

const reconstruct: Command = {
  name: 'reconstruct',
  describe: 'Find the cameras of many photographs, and a point cloud',
  operand: { name: 'photographs', describe: 'a folder of photographs, or the files', many: true },
  flags: {
    out: { value: 'FOLDER', describe: 'where to write the COLMAP model, transforms.json, points.ply and report.html' },
    camera: { value: 'CAMERA', describe: 'a known calibration of all the photographs: a COLMAP camera, or a file' },
    cameras: { value: 'auto|single|each', describe: 'which photographs share a camera; auto goes by size and Exif' },
    pairs: { value: 'auto|all|sequence', describe: 'which pairs are matched; auto chooses the likely ones' },
    undistort: { describe: 'write the images without distortion, with centred PINHOLE cameras' },
    jobs: { value: 'N', describe: 'the number of threads; by default, one for each core' },
    mask: { value: 'FILE', describe: 'an image that is black where no feature is wanted, for all the photographs' },
    'max-size': photographFlags['max-size'],
    'max-features': photographFlags['max-features'],
    seed: { value: 'N', describe: 'the same seed gives the same result; default 0' },
    json,
  },
  examples: [
    ['geom reconstruct photos --out scene', 'Then open scene/report.html'],
    ['geom reconstruct frames --out scene --undistort', 'For a Gaussian splatting trainer that takes only pinholes'],
  ],
  load: () => import('./reconstruct/command.ts'),
};

const systemOperand = { name: 'system', describe: 'a system file, or - for standard input' };

export const commands: readonly Command[] = [
  estimate,
  {
    name: 'match',
    describe: 'Find the matches of two photographs',
    operand: { name: 'photographs', describe: 'two photographs: JPEG, PNG or WebP', many: true },
    flags: {
      out: { value: 'FILE', describe: 'where to write the matches, as CSV; by default, to standard output' },
      ...photographFlags,
    },
    examples: [['geom match a.jpg b.jpg --out matches.csv', 'SIFT matches, with scores and the cameras as settings']],
    load: () => import('./photos/match.ts'),
  },
  reconstruct,
  replay,
  {
    name: 'problems',
    describe: 'List the problems, and what each needs',
    flags: { json: { describe: 'print a JSON array' } },
    examples: [['geom problems', 'Choose a problem by what you know of your cameras']],
    load: () => import('./problems.ts'),
  },
  {
    name: 'solve',
    describe: 'Find every complex solution of a polynomial system',
    operand: systemOperand,
    flags: { json },
    examples: [
      ['geom solve system.txt', 'The file has a line of unknowns, then one polynomial a line, equal to zero'],
      ["printf 'unknowns: x, y\\nx^2 + y^2 - 5\\nx*y - 2' | geom solve - --json", 'A circle and a hyperbola'],
    ],
    load: () => import('./solve.ts'),
  },
  {
    name: 'generate',
    describe: 'Write a solver for a polynomial system with parameters',
    operand: systemOperand,
    flags: { out: { value: 'FILE', describe: 'where to write the solver; by default, to standard output' } },
    examples: [['geom generate system.txt --out solver.json', 'Then load it with loadSolver from geom-solvers/core']],
    load: () => import('./generate.ts'),
  },
  {
    name: 'bench',
    describe: "Measure the minimal solvers' accuracy and speed",
    flags: {
      problem: { value: 'ID', describe: 'measure only this problem' },
      instances: { value: 'N', describe: 'random instances of each problem; default 5000' },
      seed: { value: 'N', describe: 'default 0' },
      json,
    },
    examples: [['geom bench --problem e+f6', "One solver, beside the paper's figures"]],
    load: () => import('./bench.ts'),
  },
];
