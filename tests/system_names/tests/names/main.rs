//! Each API's table against that project's own header, library or program.

mod ffmpeg;
mod ffmpeg_frames;
mod ffmpeg_samples;
mod gstreamer;
mod headers;
mod sdl;

use std::io::Write;
use std::process::{Command, Stdio};

/// Where `.ci/steps/names` has installed them.
const PREFIX: &str = env!("NAMES_PREFIX");

fn header(path: &str) -> String {
    std::fs::read_to_string(format!("{PREFIX}/{path}")).expect(path)
}

/// What a program writes for this input.
fn run(program: &str, arguments: &str, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new(format!("{PREFIX}/bin/{program}"));
    command.args(arguments.split(' '));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input).unwrap());
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "{program} {arguments}");
    output.stdout
}

fn noise(len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| rng.u8(..)).collect()
}
