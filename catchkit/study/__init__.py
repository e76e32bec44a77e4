"""The study file, its checks, the steps of a run, and the result."""
