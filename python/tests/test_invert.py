import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import unittest
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, sparse
from scipy.sparse.linalg import aslinearoperator

import chi2

ROOT = Path(__file__).parents[2]


def blur(size, width):
    offsets = np.subtract.outer(np.arange(size), np.arange(size))
    return np.exp(-0.5 * (offsets / width) ** 2) * (abs(offsets) < 4 * width)


def differences(size):
    return sparse.diags([-1.0, 1.0], [0, 1], (size - 1, size))


def children(parent):
    found = subprocess.run(["ps", "-o", "pid=,comm=", "--ppid", str(parent)], capture_output=True, text=True).stdout
    return [int(line.split()[0]) for line in found.splitlines() if line.split()[1] != "ps"]


class InvertTests(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", chi2.Chi2Warning)
        self.rng = np.random.default_rng(1)
        self.g, self.truth = blur(60, 2)[::2], 1.0 * (abs(np.arange(60) - 25) < 10)
        self.data = self.g @ self.truth + 0.05 * self.rng.standard_normal(30)
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_every_kind_of_matrix_gives_the_model_of_the_command_line(self):
        np.savetxt(self.folder / "g.csv", self.g, delimiter=",")
        np.savetxt(self.folder / "d.csv", self.data)
        flags = ["--matrix", "g.csv", "--sigma", "0.05", "--order", "1", "--out", "out"]
        subprocess.run([os.environ["CHI2"], "invert", "d.csv", *flags], cwd=self.folder, check=True, capture_output=True)
        for matrix in self.g, sparse.csc_matrix(self.g), aslinearoperator(self.g):
            result = chi2.invert(self.data, matrix=matrix, sigma=np.full(30, 0.05), order=1)
            np.testing.assert_allclose(result.model, np.load(self.folder / "out/model.npy"), atol=1e-7)

    def test_the_pipeline_may_be_a_list(self):
        for stages in ["sign", "errors"], []:
            result = chi2.invert(self.data, matrix=self.g, sigma=0.05, pipeline=stages)
            self.assertEqual(result.summary["pipeline"], stages)

    def test_every_layout_that_scipy_saves_is_read(self):
        expected = np.linalg.solve(self.g.T @ self.g + np.eye(60), self.g.T @ self.data)
        matrix = sparse.coo_matrix(self.g)
        for k, layout in enumerate([matrix, matrix.tocsr(), matrix.tocsc(), matrix.tobsr((2, 3)), matrix.todia()]):
            sparse.save_npz(self.folder / "g.npz", layout, compressed=k % 2 == 0)
            result = chi2.invert(self.data, matrix=self.folder / "g.npz", sigma=1, alpha=1)
            np.testing.assert_allclose(result.model, expected, atol=1e-8, err_msg=layout.format)

    def test_named_arrays_in_an_npz_file_are_found(self):
        np.savez(self.folder / "both.npz", G=self.g, d=self.data, note="text is passed over")
        result = chi2.invert(self.folder / "both.npz", sigma=0.05)
        np.testing.assert_allclose(result.data["observed"], self.data)

    def test_a_picture_with_a_penalty_of_ones_own(self):
        g = sparse.kron(blur(6, 0.7), blur(9, 0.7))
        picture = self.rng.standard_normal((6, 9))
        penalty = sparse.kron(sparse.identity(6), differences(9))
        result = chi2.invert(picture, matrix=g, penalty=penalty, sigma=1, alpha=2)
        expected = np.linalg.solve((g.T @ g + 4 * penalty.T @ penalty).toarray(), g.T @ picture.ravel())
        np.testing.assert_allclose(result.model, expected.reshape(6, 9), atol=1e-8)

    def test_total_variation_has_the_objective_that_scipy_reaches(self):
        jumps = differences(60).toarray()

        def objective(model):
            return np.sum(((self.g @ model - self.data) / 0.05) ** 2) + 25 * abs(jumps @ model).sum()

        # With a level, and rises and falls that are not negative, it is smooth.
        steps = np.tril(np.ones((60, 60)))
        basis, costs = np.c_[steps, -steps[:, 1:]], np.r_[0, np.full(118, 25.0)]
        a, b = self.g @ basis / 0.05, self.data / 0.05
        best = optimize.minimize(
            lambda v: (np.sum((a @ v - b) ** 2) + costs @ v, 2 * a.T @ (a @ v - b) + costs), np.zeros(119), jac=True, method="L-BFGS-B",
            bounds=[(None, None)] + [(0, None)] * 118, options={"ftol": 1e-15, "maxiter": 50000, "maxfun": 50000})
        result = chi2.invert(self.data, matrix=self.g, sigma=0.05, stabilizer="tv", alpha=5)
        self.assertAlmostEqual(objective(result.model) / objective(basis @ best.x), 1, delta=0.01)

    def test_a_nonlinear_problem_converges_with_its_jacobian_or_without(self):
        data = self.g @ np.exp(self.truth) + 0.05 * self.rng.standard_normal(30)
        found = [
            chi2.invert(data, forward=lambda m: self.g @ np.exp(m), jacobian=jacobian, start=np.zeros(60), sigma=0.05, stabilizer="tv")
            for jacobian in (None, lambda m: self.g * np.exp(m))]
        for result in found:
            self.assertTrue(result.converged)
            self.assertLess(np.linalg.norm(result.model - self.truth), 0.2 * np.linalg.norm(self.truth))
        np.testing.assert_allclose(found[0].model, found[1].model, atol=0.02)

    def test_the_manual_runs(self):
        os.chdir(ROOT)
        names = {}
        pages = (ROOT / "docs/python.md").read_text() + (ROOT / "docs/tour.md").read_text()
        for block in re.findall(r"```python\n(.*?)```", pages, re.DOTALL):
            exec(block, names)
            self.assertTrue(names["result"].converged)
            self.assertLess(names["result"].summary["misfitPerDatum"], 1.4)

    def test_an_exception_in_the_function_reaches_the_user_and_ends_the_program(self):
        calls = []

        def forward(model):
            calls.append(children(os.getpid()))
            return self.g @ model * (1 / (3 - len(calls)))

        with self.assertRaises(ZeroDivisionError):
            chi2.invert(self.data, forward=forward, start=np.zeros(60), sigma=0.05)
        self.assertEqual((len(calls[-1]), children(os.getpid())), (1, []))

    def test_an_interruption_stops_the_program(self):
        script = "import chi2, numpy\nwhile True: chi2.invert(numpy.ones(99), matrix=numpy.eye(99), sigma=1)"
        with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as python:
            while not (running := children(python.pid)):
                self.assertIsNone(python.poll())
                time.sleep(0.01)
            time.sleep(0.05)
            python.send_signal(signal.SIGINT)
            self.assertIn("KeyboardInterrupt", python.communicate()[1])
        self.assertRaises(ProcessLookupError, os.kill, running[0], 0)

    def test_bad_input_raises_the_message_of_the_program(self):
        with self.assertRaisesRegex(chi2.InputError, "has 30 rows"):
            chi2.invert(self.data[:7], matrix=self.g)
        with self.assertRaisesRegex(chi2.InputError, "--stabiliser"):
            chi2.invert(self.data, matrix=self.g, stabiliser="tv")
        with self.assertRaisesRegex(chi2.InputError, "complex"):
            chi2.invert(self.data * 1j, matrix=self.g)

    def test_a_data_frame_joins_back_and_its_findings_are_warnings(self):
        survey = pd.read_csv(ROOT / "examples/profile.csv", comment="#")
        survey["station"] = [f"<b>{k}, west" for k in survey.index]
        survey.loc[3, "gravity (mGal)"] = np.nan
        with self.assertWarnsRegex(chi2.Chi2Warning, "Dropped 1 of"):
            result = chi2.invert(survey, bounds=(0, 1))
        fit = pd.DataFrame(result.data).set_index("row").join(survey)
        self.assertEqual(len(fit), len(survey) - 1)
        self.assertEqual((list(fit["observed"]), list(fit["name"])), (list(fit["gravity (mGal)"]), list(fit["station"])))
        self.assertIn("missing-values", [finding.code for finding in result.findings])
        self.assertRegex(result._repr_html_(), r'^<iframe sandbox="[a-z -]*" [^<]* srcdoc="[^<"]*Recovered[^<"]*"></iframe>$')
        self.assertNotIn("allow-same-origin", result._repr_html_())
