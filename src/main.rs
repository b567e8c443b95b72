fn main() -> std::process::ExitCode {
    cornerlot::run()
}
