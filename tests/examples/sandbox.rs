//! Runs an example in an empty folder, and reads and writes files there without the library.

use png::{BitDepth, ColorType};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Sandbox {
    example: &'static str,
    pub folder: PathBuf,
}

#[derive(Debug, PartialEq)]
pub struct Picture {
    pub size: (u32, u32),
    pub color: ColorType,
    pub depth: BitDepth,
    pub bytes: Vec<u8>,
}

impl Picture {
    pub fn new(size: (u32, u32), color: ColorType, bits: u8, bytes: &[u8]) -> Self {
        let (depth, bytes) = (BitDepth::from_u8(bits).unwrap(), bytes.to_vec());
        Self {
            size,
            color,
            depth,
            bytes,
        }
    }

    pub fn open(path: &Path) -> Self {
        let file = std::io::Cursor::new(fs::read(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        Self::new(
            (frame.width, frame.height),
            frame.color_type,
            frame.bit_depth as u8,
            &bytes,
        )
    }
}

impl Sandbox {
    /// `name` keeps tests that run at the same time apart.
    pub fn new(example: &'static str, name: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
            .join(example)
            .join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(&folder).unwrap();
        Self { example, folder }
    }

    fn run(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO"))
            .args([
                "run",
                "--quiet",
                "--example",
                self.example,
                "--manifest-path",
            ])
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml"))
            .arg("--target-dir")
            .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap())
            .arg("--")
            .args(arguments.split_whitespace())
            .current_dir(&self.folder)
            .output()
            .unwrap()
    }

    /// What the example prints.
    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Checks that the example says `message`, does not panic, and makes no file.
    #[track_caller]
    pub fn fails(&self, arguments: &str, message: &str) {
        let files = || fs::read_dir(&self.folder).unwrap().count();
        let (before, output) = (files(), self.run(arguments));
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{arguments}: {said}");
        assert!(said.contains(message), "{arguments}: {said}");
        assert_eq!(files(), before, "{arguments}");
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.folder.join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.folder.join(name)).unwrap()
    }

    /// An indexed picture gets a palette of clear red and opaque blue.
    pub fn write_png(&self, name: &str, picture: &Picture) {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, picture.size.0, picture.size.1);
        encoder.set_color(picture.color);
        encoder.set_depth(picture.depth);
        if picture.color == ColorType::Indexed {
            encoder.set_palette(&[255, 0, 0, 0, 0, 255]);
            encoder.set_trns(&[0, 255]);
        }
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&picture.bytes)
            .unwrap();
        self.write(name, &file);
    }

    pub fn read_png(&self, name: &str) -> Picture {
        Picture::open(&self.folder.join(name))
    }
}
