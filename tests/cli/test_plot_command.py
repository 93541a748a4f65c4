import numpy as np
import pytest
from scipy import stats

F = "--dfn 4 --dfd 30"


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_ending_gives_the_format(run, scratch, name, start):
    assert run(f"plot cdf --a 2 --b 3 -o {name}") == (0, b"", "")
    assert [path.read_bytes()[:4] for path in scratch.iterdir()] == [start]


def test_lists_give_every_combination(run, saved):
    run(f"plot pdf {F} --nc1 0,5 --nc2 1:2 --limits -1 6 -o a.png")
    labels = [line.get_label() for line in saved[0].lines]
    assert labels == [f"nc1 = {nc1}, nc2 = {nc2}" for nc1 in (0, 5) for nc2 in (1, 2)]
    assert saved[0].get_xlim() == (-1, 6)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("pdf --df 5 --delta -1", stats.nct(5, -1).pdf),
        ("sf --df 5 --nc 2 --log", stats.ncx2(5, 2).sf),
        ("cdf --df 5 --family chi2", stats.chi2(5).cdf),
        ("power --df inf --family t --alternative less", stats.norm(stats.norm.ppf(0.05)).sf),
        ("power --df 5 --family chi2", lambda nc: stats.ncx2.sf(stats.chi2.isf(0.05, 5), 5, nc)),
    ],
)
def test_t_and_chi_square_are_drawn(run, saved, arguments, expected):
    run(f"plot {arguments} -o a.png")
    points, heights = saved[0].lines[0].get_data()
    np.testing.assert_allclose(heights, expected(points), atol=1e-9)
    assert saved[0].get_yscale() == ("log" if "--log" in arguments else "linear")


def test_the_matrix_of_f_is_that_of_its_beta_form(run, saved):
    run("plot matrix 3 --dfn 2 --dfd 2 --nc1 2 --shape 2 1 --linear -o a.png")
    terms = saved[0].images[0].get_array()
    np.testing.assert_allclose(terms, np.array([[0.75], [0.75**2]]) / np.e)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give a picture"),
        (f"pdf {F}", "--output"),
        (f"pdf {F} -o a.txt", "must end in"),
        (f"pdf {F} -o missing/a.png", "missing/a.png"),
        (f"pdf {F} --nc1 1:9999 --nc2 1:9999 -o a.png", "1 to 28 curves"),
        (f"pdf {F} --limits 3 1 -o a.png", "limits must be"),
        (f"pdf {F} --method div1 -o a.png", "--method"),
        (f"power {F} --alpha 0.05,2 -o a.png", "alpha must be"),
        ("power --dfn 3 -o a.png", "--dfd must be given"),
        ("pdf --df 3 -o a.png", "--family t or --family chi2"),
        ("power --df 3 -o a.png", "--family t or --family chi2"),
        ("power --df 3 --nc 2 -o a.png", "in place of --nc, give --family chi2"),
        (f"power {F} --alternative less -o a.png", "one tail"),
        ("matrix 1 --df 3 -o a.png", "--df"),
        (f"matrix 1 {F} --tol 1e-3 -o a.png", "--tol needs --method"),
    ],
)
def test_refusals_leave_no_file(run, scratch, arguments, cause):
    assert run(f"plot {arguments}").is_refusal(cause)
    assert not list(scratch.iterdir())


@pytest.mark.usefixtures("kernel_gives_up", "scratch")
def test_a_nan_from_the_kernel_is_not_drawn_as_a_gap(run):
    assert run("plot cdf --dfn 4,13 --dfd 30 -o a.png").is_refusal("dfn = 13")
