"""Builds the Cython modules.

POLYPACK_CHECKED=1 adds bounds checks, the address and UB sanitizers, and the invariants of _native/base/checks.pxd.
POLYPACK_NO_NATIVE=1 leaves the modules out: the Makefile builds them in place by itself, since pip would throw the
object files away.
"""

import gc
import os
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path("src")
NATIVE = SOURCE / "polypack" / "_native"
CHECKED = os.environ.get("POLYPACK_CHECKED") == "1"
MSVC = sys.platform == "win32"
X86 = (os.environ.get("ARCHFLAGS") or sysconfig.get_platform()).endswith(("x86_64", "amd64"))

# Only these modules may use instructions beyond the architecture's base; polypack picks one at run time.
VECTOR_FLAGS = {
    "live_avx2": ["/arch:AVX2"] if MSVC else ["-mavx2", "-mbmi", "-mpopcnt"],
    "live_avx512": ["/arch:AVX512"] if MSVC else ["-mavx512f", "-mavx512bw", "-mbmi", "-mpopcnt", "-w"],
}
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
OPTIMISE = ["-fno-wrapv", *(["-O1", "-g1", "-D_GLIBCXX_ASSERTIONS"] if CHECKED else ["-O2", "-g0"])]
# Looking for warnings slows the compiler, so only the checked build does it.
WARNINGS = ["-Wno-sign-compare", "-Wno-maybe-uninitialized", "-Wno-unused-function"] if CHECKED else ["-w"]
FLAGS = ["/O2", "/std:c++17"] if MSVC else ["-std=c++17", *WARNINGS, *OPTIMISE, *SANITIZERS]

# These search faster at -O3, by up to four fifths. The others would only take a third longer to compile.
WORTH_O3 = {
    *("_core", "beam", "stage", "board_evaluation", "board_features", "live_portable", "skyline_beam"),
    *("nooks", "contacts", "cell_placer", "field", "disassembler", "arrangement", "visited"),
    *("annealer", "annealer_state", "overlap_annealer", "preference_guide", "lagrangian_bound", "diagram_search"),
}
# These set a search up, or only declare what it calls. At -O1 they compile in little over half the time.
CONTENT_WITH_O1 = {
    *("parts", "territory", "entropy", "places", "ties", "weights", "closeness", "size_bound", "fit_table"),
    *("cpu", "kernel", "guide", "monitor", "net_placer", "tie_placer", "free_cells"),
}
LEVELS = {} if CHECKED or MSVC else dict.fromkeys(WORTH_O3, "-O3") | dict.fromkeys(CONTENT_WITH_O1, "-O1")

# A module is mostly Cython's own code and the headers under it, so these are compiled once for all modules.
CYTHONS_OWN = "polypack._native.base.cython_helpers"
COMMON_HEADERS = ["Python.h", "algorithm", "atomic", "ios", "math.h", "mutex", "stdexcept", "typeinfo", "vector"]
# Most of a module's code only talks to Python, and no search runs it. Calling Python's functions there, where Cython
# would spell each one out, saves compile time. Add no `optimize` attribute: with one, GCC ignores a module's own level
# and takes that of the precompiled headers.
PLAIN_GLUE = """
#undef Py_DECREF
#undef Py_XDECREF
#define Py_DECREF(object) Py_DecRef((PyObject*)(object))
#define Py_XDECREF(object) Py_DecRef((PyObject*)(object))
#define CYTHON_USE_PYLONG_INTERNALS 0
#define CYTHON_USE_PYLIST_INTERNALS 0
#define CYTHON_USE_UNICODE_INTERNALS 0
#define CYTHON_USE_DICT_VERSIONS 0
#define CYTHON_FAST_THREAD_STATE 0
#define CYTHON_VECTORCALL_TPNEW 0
"""
OBJECTS_BETWEEN_COLLECTIONS = 500_000  # with Python's 700, Cython spends a third of its time on collecting


class TellingBuild(build_ext):
    """Names each module that it compiles, even when told to be quiet: a whole build takes a minute or two."""

    def build_extensions(self) -> None:
        if sys.platform == "linux":
            prelude = self.precompiled_headers()
            for extension in self.extensions:
                # The compiled headers serve only for the same instructions, and for C++.
                if extension.name != CYTHONS_OWN and extension.name.rpartition(".")[2] not in VECTOR_FLAGS:
                    extension.extra_compile_args += ["-include", str(prelude)]
        super().build_extensions()

    def precompiled_headers(self) -> Path:
        """A compiler that cannot use the compiled form reads the plain one."""
        prelude = Path(self.build_temp, "prelude.cpp")
        includes = "".join(f"#include <{header}>\n" for header in COMMON_HEADERS)
        text = "#define PY_SSIZE_T_CLEAN\n" + includes + PLAIN_GLUE
        compiled = prelude.with_suffix(".cpp.gch")
        if not compiled.exists() or prelude.read_text() != text:
            prelude.parent.mkdir(parents=True, exist_ok=True)
            prelude.write_text(text)
            as_a_header = {"extra_preargs": ["-x", "c++-header"], "extra_postargs": FLAGS}
            Path(*self.compiler.compile([str(prelude)], self.build_temp, **as_a_header)).replace(compiled)
        return prelude

    def build_extension(self, extension: Extension) -> None:
        built = Path(self.get_ext_fullpath(extension.name))
        newest = max(os.path.getmtime(path) for path in [*extension.sources, *extension.depends])
        if not built.exists() or built.stat().st_mtime < newest:
            position = f"{self.extensions.index(extension) + 1:2}/{len(self.extensions)}"
            print(f"[{position}] Compiling {extension.name}\n", end="", flush=True)
        super().build_extension(extension)


def extension(path: Path) -> Extension:
    headers = [*NATIVE.glob("base/*.h"), *path.parent.glob("*.h")]
    level = [LEVELS[path.stem]] if path.stem in LEVELS else []
    return Extension(
        ".".join(path.relative_to(SOURCE).with_suffix("").parts),
        [path.as_posix()],
        language="c++",
        define_macros=[("POLYPACK_CHECKED", str(int(CHECKED)))],
        include_dirs=sorted({header.parent.as_posix() for header in headers}),
        depends=[header.as_posix() for header in headers],
        extra_compile_args=FLAGS + level + VECTOR_FLAGS.get(path.stem, []),
        extra_link_args=SANITIZERS,
    )


def native_modules() -> list[Extension]:
    """The longest first, so that no core is left with a long one at the end."""
    from Cython.Build import cythonize  # slow to import, and pip runs this file twice without needing it

    paths = [path for path in sorted(SOURCE.rglob("*.pyx")) if X86 or path.stem not in VECTOR_FLAGS]
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    helpers = Extension(CYTHONS_OWN, [], extra_compile_args=[] if MSVC else ["-O1", "-g0"])
    modules = cythonize(
        [helpers, *map(extension, paths)],
        shared_utility_qualified_name=CYTHONS_OWN,
        build_dir="build/checked" if CHECKED else "build/cython",
        include_path=["src"],
        nthreads=0 if MSVC or sys.platform == "darwin" else os.cpu_count(),
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "binding": False,
            "auto_pickle": False,
            "emit_code_comments": False,
            "optimize.unpack_method_calls": False,
        },
    )
    return sorted(modules, key=lambda module: -os.path.getsize(module.sources[0]))


setup(
    packages=[*find_packages("src"), "polypack.puzzles"],
    package_dir={"": "src", "polypack.puzzles": "puzzles"},
    include_package_data=False,
    package_data={"": ["py.typed", "*.pyi", "*.js", "*.html"], "polypack.puzzles": ["*.*"]},
    options={"build_ext": {"parallel": os.cpu_count()}},
    cmdclass={"build_ext": TellingBuild},
    ext_modules=[] if os.environ.get("POLYPACK_NO_NATIVE") == "1" else native_modules(),
)
