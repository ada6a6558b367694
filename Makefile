# `make run` and `make test` need only Rust: they install the rest. Both use the release profile,
# so one build serves them all.

.PHONY: build run test setup

build: setup
	cargo build --release --locked

run: setup
	cargo run --release --locked --bin ecgrid -- growth --conductors 11-100

test: setup
	cargo test --release --locked --workspace

setup:
	@scripts/install-packages build-essential m4 libpari-dev pari-elldata
