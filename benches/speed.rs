//! `cargo bench --features bench [-- PART…]`. The parts are listed in `docs/performance.md`.

fn main() -> std::process::ExitCode {
    cornerlot::bench::run()
}
