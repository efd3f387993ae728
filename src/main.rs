fn main() -> std::process::ExitCode {
    robo2csp::run_command_line()
}
