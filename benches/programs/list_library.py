# Prints every fifth file of the standard library that is valid and in UTF-8.
import ast, pathlib, sys, sysconfig, warnings

assert sys.version_info[:2] == (3, 12)
warnings.simplefilter("ignore")
paths = sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py"))
for path in [path for path in paths if "site-packages" not in path.parts][::5]:
    try:
        ast.parse(path.read_text(encoding="utf-8"))
    except (SyntaxError, ValueError):
        continue
    print(path)
