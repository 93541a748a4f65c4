"""Check an installed package that has no extras: the main job from Python and from the shell."""

import importlib.metadata
import importlib.util
import math
import re
import subprocess
import sysconfig
from pathlib import Path

import noncentral

# For dfd = 2 and nc2 = 0 the cdf is x^a exp(-nc1 y / 2); here x = 3/4 and a = 2.
EXPECTED = 0.75**2 * math.exp(-1)
ARGUMENTS = (1.5, 4, 2, 8, 0)
COMMAND = [Path(sysconfig.get_path("scripts")) / "noncentral", "cdf", "1.5"]
COMMAND += ["--dfn", "4", "--dfd", "2", "--nc1", "8"]

package = Path(noncentral.__file__).parent
assert "site-packages" in package.parts, package
assert all((package / name).exists() for name in ("py.typed", "_kernel.pyi"))
assert not any(map(importlib.util.find_spec, ["flint", "matplotlib", "openpyxl"]))

page = importlib.metadata.metadata("noncentral")["Description"]
assert page.startswith("# noncentral")
assert not re.search(r"""(\]\(|src="|href=")(?!\w+:)""", page), (
    "the package page has a relative link"
)

for value in (
    noncentral.special.dncf_cdf(*ARGUMENTS),
    noncentral.dncf.cdf(*ARGUMENTS),
    noncentral.series.dncf_cdf(*ARGUMENTS, tol=1e-12).value,
    float(subprocess.check_output(COMMAND)),
):
    assert math.isclose(value, EXPECTED, abs_tol=1e-12), value

refused = subprocess.run([*COMMAND, "--digits", "30"], capture_output=True, text=True, check=False)
assert refused.returncode == 2, refused
assert "[certified]" in refused.stderr, refused
print("the installed package does the main job")
