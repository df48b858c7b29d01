"""Finds the packages. pyproject.toml cannot, since the checkout's root is itself the top one."""

from setuptools import find_packages, setup
from setuptools.command.build_py import build_py

FOUND = find_packages(exclude=["tests*", "scripts*", "build*"])


class BuildWithoutThisFile(build_py):
    def find_package_modules(self, package: str, package_dir: str) -> list[tuple[str, str, str]]:
        modules = super().find_package_modules(package, package_dir)
        return [module for module in modules if module[:2] != ("treemorph", "setup")]


setup(
    packages=["treemorph", *(f"treemorph.{name}" for name in FOUND)],
    cmdclass={"build_py": BuildWithoutThisFile},
)
