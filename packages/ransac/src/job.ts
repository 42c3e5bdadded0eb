import { CONSTANT } from '@geom/problems/families/family.ts';
import { type PackedState, unpack } from '@geom/problems/geometry/state.ts';
import type { ProblemInfo } from '@geom/problems/info.ts';
import type { AnyModel } from '@geom/problems/models.ts';
import { type Frame, frameOf } from '@geom/problems/runtime/frame.ts';
import type { MatchList } from '@geom/problems/runtime/match-list.ts';
import type { Workspace } from '@geom/problems/runtime/workspace.ts';
import type { Settings } from '@geom/problems/settings.ts';

/** One call's problem and input, with the workspace set up for them. */
export interface Job {
  readonly problem: ProblemInfo;
  readonly workspace: Workspace;
  readonly list: MatchList;
  readonly frame: Frame;
}

export function startJob(problem: ProblemInfo, workspace: Workspace, list: MatchList, settings: Settings): Job {
  const frame = frameOf(problem, workspace.model, list, settings);
  workspace.setConstant(CONSTANT.pixel, frame.pixel);
  workspace.setConstant(CONSTANT.indexRatio, frame.indexRatio);
  return { problem, workspace, list, frame };
}

/** A state as the model that the problem reports, in the user's coordinates. */
export function modelOf({ problem, workspace, frame }: Job, state: PackedState): AnyModel {
  const model = workspace.model.family.toModel(unpack(state), frame);
  return Object.fromEntries(problem.modelFields.map((field) => [field, model[field]]));
}
