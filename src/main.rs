fn main() -> std::process::ExitCode {
    phibench::command_line()
}
