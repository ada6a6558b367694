# `make run` and `make test` need only Rust: they install the rest. Both use the release profile,
# so one build serves them all.

.PHONY: build run test bench setup

build: setup
	cargo build --release --locked

run: setup
	cargo run --release --locked --bin ecgrid -- growth --conductors 11-100

test: setup
	cargo test --release --locked --workspace

# BENCH is a folder of benches/. For example: make bench ARGS="speed --max-degree 32 --kinds-only"
BENCH = growth
bench: setup
	@scripts/install-packages pari-gp
	cargo bench --locked --bench $(BENCH) -- $(ARGS)

setup:
	@scripts/install-packages build-essential m4 libpari-dev pari-elldata
