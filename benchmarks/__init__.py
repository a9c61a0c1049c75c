"""Speed, as ratios measured in one run. `make bench` writes docs/performance.md."""
