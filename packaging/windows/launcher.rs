//! What a double-click starts. The program itself is a console program, so that its commands print
//! and pipe as any other's. This starts it with no console.
#![windows_subsystem = "windows"]

use std::os::windows::process::CommandExt;
use std::process::Command;
use std::{env, io};

const CREATE_NO_WINDOW: u32 = 0x0800_0000;

fn main() -> io::Result<()> {
    let program = env::current_exe()?.with_file_name("bin").join("cornerlot.exe");
    let mut command = Command::new(program);
    command.arg("--alert").args(env::args_os().skip(1));
    command.creation_flags(CREATE_NO_WINDOW).spawn().map(drop)
}
