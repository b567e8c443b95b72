//! SVG to pixels and to PDF, with the bundled typeface.

use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg;

use crate::draw::shapes::text;

fn parse(svg: &str) -> Result<usvg::Tree, String> {
    let mut options = usvg::Options {
        font_family: "Inter".to_owned(),
        ..usvg::Options::default()
    };
    for font in [text::REGULAR, text::BOLD] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }

    // Only text that the bundled typeface cannot draw pays for loading the system's fonts.
    if text::needs_system_fonts(svg) {
        options.fontdb = super::scripts::SYSTEM_FONTS.clone();
    }
    usvg::Tree::from_str(svg, &options).map_err(|why| why.to_string())
}

/// The picture's size, and its pixels as premultiplied RGBA.
pub fn rasterise(svg: &str) -> Result<([u32; 2], Vec<u8>), String> {
    let tree = parse(svg)?;
    let size = tree.size().to_int_size();
    let mut pixmap = Pixmap::new(size.width(), size.height()).ok_or("the picture has no size")?;
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
    Ok(([size.width(), size.height()], pixmap.take()))
}

pub fn png(svg: &str) -> Result<Vec<u8>, String> {
    rasterise(svg).and_then(|(size, pixels)| encode_png(size, &pixels))
}

/// An opaque RGBA picture as a PNG file.
pub fn encode_png([width, height]: [u32; 2], rgba: &[u8]) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(rgba))
        .map_err(|why| why.to_string())?;
    Ok(bytes)
}

/// A page for each SVG, with `points_per_pixel` of PDF's 72nds of an inch to each of its pixels.
pub fn pdf(pages: &[String], points_per_pixel: f32, title: &str) -> Result<Vec<u8>, String> {
    let mut document = krilla::Document::new();
    document.set_metadata(
        krilla::metadata::Metadata::new()
            .title(title.to_owned())
            .creator("Cornerlot".to_owned()),
    );
    for svg in pages {
        let tree = parse(svg)?;
        let size = krilla::geom::Size::from_wh(
            tree.size().width() * points_per_pixel,
            tree.size().height() * points_per_pixel,
        )
        .ok_or("the page has no size")?;
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
        surface.finish();
        page.finish();
        drawn.ok_or("the page could not be drawn")?;
    }
    document.finish().map_err(|why| format!("{why:?}"))
}
