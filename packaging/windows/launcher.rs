//! What a double-click starts. The program itself is a console program, so that its commands print
//! and pipe as any other's. This starts it with no console.
#![windows_subsystem = "windows"]

use std::os::windows::process::CommandExt;
use std::process::{Command, ExitCode};
use std::{env, io, ptr};

const CREATE_NO_WINDOW: u32 = 0x0800_0000;
const MB_ICONERROR: u32 = 0x10;

#[link(name = "user32")]
unsafe extern "system" {
    fn MessageBoxW(owner: *mut (), text: *const u16, title: *const u16, kind: u32) -> i32;
}

fn start() -> io::Result<()> {
    let program = env::current_exe()?.with_file_name("bin").join("cornerlot.exe");
    let mut command = Command::new(program);
    command.arg("--alert").args(env::args_os().skip(1));
    command.creation_flags(CREATE_NO_WINDOW).spawn().map(drop)
}

fn main() -> ExitCode {
    let Err(why) = start() else {
        return ExitCode::SUCCESS;
    };
    let message = format!("Cornerlot could not start bin\\cornerlot.exe: {why}\n\nIf it is still in a zip file, extract all of that first.");
    let wide = |text: &str| text.encode_utf16().chain([0]).collect::<Vec<u16>>();
    let [text, title] = [wide(&message), wide("Cornerlot")];
    // SAFETY: both texts end in 0, and outlive the call.
    unsafe { MessageBoxW(ptr::null_mut(), text.as_ptr(), title.as_ptr(), MB_ICONERROR) };
    ExitCode::FAILURE
}
