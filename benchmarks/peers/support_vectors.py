"""Fits libsvm's RBF classifier and regression, and prints each one's time and its values on the first rows."""
import json
import sys
import time

import numpy

try:
    from libsvm import svmutil
except ImportError:
    import svmutil  # Debian installs it at the top level.

features, checked = int(sys.argv[2]), int(sys.argv[3])
numbers = numpy.fromfile(sys.argv[1], dtype=numpy.float32).astype(float)
rows = len(numbers) // (features + 1)
points = numbers[:rows * features].reshape(rows, features).tolist()
targets = numbers[rows * features:]


def fit(kind, wanted):
    problem = svmutil.svm_problem(wanted.tolist(), points)
    settings = svmutil.svm_parameter(f"-q -s {kind} -t 2 -c 1 -p 0.1 -g {1 / features} -m 100 -e 0.001")
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        model = svmutil.svm_train(problem, settings)
        seconds.append(time.perf_counter() - start)
    values = svmutil.svm_predict([0] * checked, points[:checked], model, "-q")[2]
    sign = model.get_labels()[0] if kind == 0 else 1
    return {"seconds": min(seconds), "values": [sign * value[0] for value in values]}


print(json.dumps({"classifier": fit(0, numpy.where(targets > 0, 1.0, -1.0)), "regression": fit(3, targets)}))
