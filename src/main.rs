//! The `hopau` program.

fn main() -> std::process::ExitCode {
    hopau::main()
}
