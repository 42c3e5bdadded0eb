#!/usr/bin/python3
"""Measures the real datasets from the photographs of Debian's opencv-doc, with Debian's python3-opencv.

    /usr/bin/python3 datasets/scripts/measure.py [FOLDER_OF_OPENCV_SAMPLE_DATA]
"""
import json
import sys
from pathlib import Path

import cv2
import numpy as np

SAMPLES = Path(sys.argv[1] if len(sys.argv) > 1 else '/usr/share/doc/opencv-doc/examples/data')
DATASETS = Path(__file__).resolve().parent.parent
LICENSE = "Apache-2.0 AND BSD-3-Clause, as Debian's opencv-doc declares for OpenCV's files. No photograph is included."

# OpenCV puts the centre of the first pixel at 0; we put it at 0.5, as COLMAP does.
PIXEL_SHIFT = 0.5
# OpenCV's SIFT doubles the image and halves the coordinates, which leaves every keypoint this far right and down.
SIFT_BIAS = 0.25
MAX_RATIO = 0.8


def read_photo(name):
    photo = cv2.imread(str(SAMPLES / name), cv2.IMREAD_GRAYSCALE)
    if photo is None:
        sys.exit(f'Cannot read {SAMPLES / name}. Install opencv-doc, or name the folder of OpenCV\'s sample data.')
    return photo


def size_of(name):
    height, width = read_photo(name).shape
    return width, height


def root_sift(name):
    keypoints, descriptors = cv2.SIFT_create(contrastThreshold=0.02).detectAndCompute(read_photo(name), None)
    pixels = np.array([keypoint.pt for keypoint in keypoints]) - SIFT_BIAS + PIXEL_SHIFT
    return pixels, np.sqrt(descriptors / descriptors.sum(axis=1, keepdims=True))


def match(name1, name2):
    """Rows of x1, y1, x2, y2 and 1 - ratio, rounded as the file has them. Only the ratio test filters them."""
    (pixels1, descriptors1), (pixels2, descriptors2) = root_sift(name1), root_sift(name2)
    rows = np.array([
        [*pixels1[best.queryIdx], *pixels2[best.trainIdx], 1 - best.distance / second.distance]
        for best, second in cv2.BFMatcher(cv2.NORM_L2).knnMatch(descriptors1, descriptors2, k=2)
        if best.distance < MAX_RATIO * second.distance
    ])
    return np.c_[rows[:, :4].round(2), rows[:, 4].round(3)]


def write_table(path, comments, header, rows):
    path.parent.mkdir(exist_ok=True)
    lines = [f'# {comment}' for comment in comments] + [header] + [','.join(f'{x:g}' for x in row) for row in rows]
    path.write_text('\n'.join(lines) + '\n')


def write_dataset(name, source, cases):
    head = json.dumps({'version': 1, 'name': name, 'source': source, 'license': LICENSE}, indent=2)[:-2]
    lines = ',\n'.join(f'    {json.dumps(case)}' for case in cases)
    (DATASETS / name / 'dataset.json').write_text(f'{head},\n  "cases": [\n{lines}\n  ]\n}}\n')


def listed(array):
    return np.round(array, 9).tolist()


def homogeneous(pixels):
    return np.c_[pixels, np.ones(len(pixels))]


def sampson_errors(pose, K, rows):
    """Signed, in px. `pose` is a rotation vector, then a translation."""
    R, t = cv2.Rodrigues(pose[:3])[0], pose[3:]
    F = np.linalg.inv(K).T @ np.cross(t, R.T).T @ np.linalg.inv(K)
    x1, x2 = homogeneous(rows[:, :2]), homogeneous(rows[:, 2:4])
    lines2, lines1 = x1 @ F.T, x2 @ F
    return (x2 * lines2).sum(axis=1) / np.linalg.norm(np.c_[lines1[:, :2], lines2[:, :2]], axis=1)


def calibrated_pose(K, rows):
    """OpenCV's five-point RANSAC, then Gauss-Newton on the Sampson errors under 1 px."""
    pixels1, pixels2 = rows[:, :2].copy(), rows[:, 2:4].copy()
    E, mask = cv2.findEssentialMat(pixels1, pixels2, K, cv2.RANSAC, 0.9999, 1.0)
    _, R, t, _ = cv2.recoverPose(E, pixels1, pixels2, K, mask=mask)
    pose = np.r_[cv2.Rodrigues(R)[0].ravel(), t.ravel()]
    for _ in range(30):
        inliers = rows[np.abs(sampson_errors(pose, K, rows)) < 1]
        errors = sampson_errors(pose, K, inliers)
        jacobian = np.array([(sampson_errors(pose + 1e-7 * step, K, inliers) - errors) / 1e-7 for step in np.eye(6)]).T
        # The cut-off drops the length of t, on which no error depends.
        pose -= np.linalg.lstsq(jacobian, errors, rcond=1e-5)[0]
        pose[3:] /= np.linalg.norm(pose[3:])
    return cv2.Rodrigues(pose[:3])[0], pose[3:]


def measure_leuven():
    K = np.loadtxt(SAMPLES / 'essential_mat_data.txt', skiprows=2)
    K[:2, 2] += PIXEL_SHIFT
    focal = round((K[0, 0] + K[1, 1]) / 2, 2)
    width, height = size_of('leuvenA.jpg')
    cases = []
    for first, second in [('leuvenB', 'leuvenA'), ('leuvenA', 'leuvenB')]:
        rows = match(f'{first}.jpg', f'{second}.jpg')
        comments = [
            f"RootSIFT matches of {first}.jpg and {second}.jpg, from OpenCV's samples (the OpenCV contributors).",
            f'camera1: PINHOLE {width} {height} {K[0, 0]:.2f} {K[1, 1]:.2f} {K[0, 2]:.2f} {K[1, 2]:.2f}',
            f'camera2: {width}x{height}',
        ]
        file = f'{first}-{second}.csv'
        write_table(DATASETS / 'leuven' / file, comments, 'x1,y1,x2,y2,score', rows)
        R, t = calibrated_pose(K, rows)
        truth = {'R': listed(R), 't': listed(t), 'focal1': focal, 'focal2': focal}
        cases.append({'file': file, 'problems': ['e+f6'], 'truth': truth})
    write_dataset('leuven', (
        "leuvenA.jpg and leuvenB.jpg of OpenCV's samples (the OpenCV contributors), matched by "
        'datasets/scripts/measure.py. The true focal length is the mean of fx and fy in essential_mat_data.txt, the '
        "calibration that comes with them. The pose is not surveyed: it is computed from these same matches, by "
        "OpenCV's five-point RANSAC and a least-squares fit, with that calibration for both images."
    ), cases)


def measure_graffiti():
    storage = cv2.FileStorage(str(SAMPLES / 'H1to3p.xml'), cv2.FILE_STORAGE_READ)
    shift = np.array([[1, 0, PIXEL_SHIFT], [0, 1, PIXEL_SHIFT], [0, 0, 1]])
    H = shift @ storage.getNode('H13').mat() @ np.linalg.inv(shift)
    rows = match('graf1.png', 'graf3.png')
    moved = homogeneous(rows[:, :2]) @ H.T
    inliers = np.flatnonzero(np.linalg.norm(moved[:, :2] / moved[:, 2:] - rows[:, 2:4], axis=1) < 3)
    comments = [
        "RootSIFT matches of graf1.png and graf3.png (Visual Geometry Group, Oxford), from OpenCV's samples.",
        'camera1: {}x{}'.format(*size_of('graf1.png')),
        'camera2: {}x{}'.format(*size_of('graf3.png')),
    ]
    write_table(DATASETS / 'graffiti' / 'graf1-graf3.csv', comments, 'x1,y1,x2,y2,score', rows)
    truth = {'H': np.round(H / H[2, 2], 13).tolist(), 'inliers': inliers.tolist()}
    write_dataset('graffiti', (
        'Images 1 and 3 of the Graffiti sequence (K. Mikolajczyk, C. Schmid and the Visual Geometry Group, Oxford), '
        "from OpenCV's samples, matched by datasets/scripts/measure.py. The truth is their published homography, "
        'H1to3p.xml. The true inliers are computed: the rows that it transfers to within 3 px.'
    ), [{'file': 'graf1-graf3.csv', 'problems': ['h4'], 'truth': truth}])


def measure_chessboard():
    storage = cv2.FileStorage(str(SAMPLES / 'left_intrinsics.yml'), cv2.FILE_STORAGE_READ)
    K, distortion, poses = (
        storage.getNode(key).mat() for key in ['camera_matrix', 'distortion_coefficients', 'extrinsic_parameters'])
    parameters = [K[0, 0], K[1, 1], *(K[:2, 2] + PIXEL_SHIFT), *distortion.ravel(), 0, 0, 0]
    board = np.array([[0.025 * column, 0.025 * row, 0] for row in range(6) for column in range(9)])
    cases = []
    for path, pose in zip(sorted(SAMPLES.glob('left[0-9][0-9].jpg')), poses, strict=True):
        photo = read_photo(path.name)
        found, corners = cv2.findChessboardCorners(photo, (9, 6))
        if not found:
            sys.exit(f'Found no chessboard in {path}.')
        until = (cv2.TERM_CRITERIA_EPS + cv2.TERM_CRITERIA_COUNT, 50, 0.001)
        pixels = cv2.cornerSubPix(photo, corners, (5, 5), (-1, -1), until).reshape(-1, 2) + PIXEL_SHIFT
        comments = [
            f"Chessboard corners of {path.name}, from OpenCV's samples (the OpenCV contributors), in metres.",
            'camera: FULL_OPENCV {} {} '.format(*size_of(path.name)) + ' '.join(f'{x:g}' for x in parameters),
        ]
        file = f'{path.stem}.csv'
        write_table(DATASETS / 'chessboard' / file, comments, 'u,v,X,Y,Z', np.c_[pixels.round(2), board])
        truth = {'R': listed(cv2.Rodrigues(pose[:3])[0]), 't': listed(pose[3:]), 'focal': round(K[0, 0], 2)}
        cases.append({'file': file, 'problems': ['p3p', 'pnp-hesch', 'pnp-cayley', 'p4pfr'], 'truth': truth})
    write_dataset('chessboard', (
        "The 13 left chessboard photographs of OpenCV's samples (the OpenCV contributors), with real lens distortion; "
        'corners found by datasets/scripts/measure.py, with no wrong matches. The truth is not surveyed: it is the '
        'calibration of these same photographs that comes with them, left_intrinsics.yml (0.39 px rms).'
    ), cases)


if __name__ == '__main__':
    measure_leuven()
    measure_graffiti()
    measure_chessboard()
