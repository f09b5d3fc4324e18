import sys
from pathlib import Path

# The model's modules import one another by name, as they do when compare.py runs as a script.
sys.path.insert(0, str(Path(__file__).parent))
