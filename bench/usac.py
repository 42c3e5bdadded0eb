"""Times OpenCV's USAC_ACCURATE, on one thread, on the cases that opencv.ts writes to standard input."""
import json
import sys
import time

import cv2
import numpy as np

METHOD, CONFIDENCE, ITERATIONS = cv2.USAC_ACCURATE, 0.9999, 10_000


def search(problem: str, first: np.ndarray, second: np.ndarray, K: np.ndarray) -> tuple:
    """The timed call, at the customary thresholds: 1 px from a line, 2 px for a homography, 4 px for a pose."""
    if problem == "e5":
        return cv2.findEssentialMat(first, second, K, METHOD, CONFIDENCE, 1.0, ITERATIONS)
    if problem == "f7":
        return cv2.findFundamentalMat(first, second, METHOD, 1.0, CONFIDENCE, ITERATIONS)
    if problem == "h4":
        return cv2.findHomography(first, second, METHOD, 2.0, maxIters=ITERATIONS, confidence=CONFIDENCE)
    settings = {"iterationsCount": ITERATIONS, "reprojectionError": 4.0, "confidence": CONFIDENCE, "flags": METHOD}
    return cv2.solvePnPRansac(second, first, K, None, **settings)


def describe(problem: str, found: tuple, first: np.ndarray, second: np.ndarray, K: np.ndarray) -> dict:
    if found[0] is None or found[0] is False:
        return {"model": None, "inliers": []}
    if problem == "p3p":
        model = {"R": cv2.Rodrigues(found[1].astype(float))[0].tolist(), "t": found[2].ravel().tolist()}
        return {"model": model, "inliers": found[3].ravel().tolist()}
    matrix, inliers = found[0][:3], np.flatnonzero(found[1])
    if problem == "e5":
        _, R, t, _ = cv2.recoverPose(matrix, first[inliers], second[inliers], K)
        return {"model": {"R": R.tolist(), "t": t.ravel().tolist()}, "inliers": inliers.tolist()}
    return {"model": {"F" if problem == "f7" else "H": matrix.tolist()}, "inliers": inliers.tolist()}


def run(problem: str, case: dict) -> dict:
    rows = np.array(case["rows"])
    first, second, K = rows[:, :2].copy(), rows[:, 2:].copy(), np.diag([case["focal"], case["focal"], 1.0])
    seconds = []
    for _ in range(2):
        started = time.perf_counter()
        try:
            found = search(problem, first, second, K)
        except cv2.error:
            found = (None,)
        seconds.append(time.perf_counter() - started)
    return {**describe(problem, found, first, second, K), "ms": 1000 * min(seconds)}


cv2.setNumThreads(1)
request = json.load(sys.stdin)
json.dump([run(request["problem"], case) for case in request["cases"]], sys.stdout)
