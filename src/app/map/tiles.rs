//! The basemap: only the tiles on screen, from a disk cache, dimmed so that the heat reads.

pub use super::tile_pixels::Mosaic;
use super::tile_pixels::TilePixels;
use crate::app::preferences::Preferences;
use crate::app::view::View;
use std::ops::RangeInclusive;
use walkers::sources::Attribution;
use walkers::{HeaderValue, HttpOptions, HttpTiles, Tile, TileId, Tiles as _};

use super::tile_pixels;
use super::tile_watch::{TileCounts, TileWatch};
use crate::app::Environment;
use crate::app::preferences::TileSource;
use crate::download::USER_AGENT;
use crate::draw::{Camera, Palette};
use crate::engine::network::{Flat, WORLD_WIDTH};
use crate::study::{OSM_COPYRIGHT_URL, OSM_CREDIT};

/// Seconds without any tile after which the connection counts as down.
const PATIENCE: f64 = 3.0;
const NO_TILES: &str = "No map tiles: the map is drawn from the loaded file";

#[derive(Clone, PartialEq)]
struct Server {
    template: String,
    credit: String,
    max_zoom: u8,
    /// It is the user's own, so a picture may ask it for more than the screen shows.
    is_own: bool,
}

impl Server {
    fn chosen(preferences: &Preferences, replacement: Option<&String>) -> Option<Self> {
        let (template, credit, max_zoom) = match preferences.tiles {
            TileSource::OpenStreetMap => ("https://tile.openstreetmap.org", OSM_CREDIT, 19),
            TileSource::OpenTopoMap => (
                "https://tile.opentopomap.org",
                "© OpenStreetMap contributors, SRTM, OpenTopoMap (CC BY-SA)",
                17,
            ),
            TileSource::Own if !preferences.tile_url.is_empty() => (
                preferences.tile_url.as_str(),
                preferences.tile_credit.as_str(),
                19,
            ),
            TileSource::Own | TileSource::None => return None,
        };
        let template = replacement.map_or(template, String::as_str);
        // An address with no placeholders is a server's root, with the usual layout below it.
        let template = if template.contains("{z}") {
            template.to_owned()
        } else {
            format!("{}/{{z}}/{{x}}/{{y}}.png", template.trim_end_matches('/'))
        };
        Some(Self {
            template,
            credit: credit.to_owned(),
            max_zoom,
            is_own: preferences.tiles == TileSource::Own,
        })
    }
}

impl walkers::sources::TileSource for Server {
    fn tile_url(&self, TileId { x, y, zoom }: TileId) -> String {
        self.template
            .replace("{z}", &zoom.to_string())
            .replace("{x}", &x.to_string())
            .replace("{y}", &y.to_string())
    }

    fn attribution(&self) -> Attribution {
        // It is never shown: the map draws its own credits.
        Attribution {
            text: OSM_CREDIT,
            url: OSM_COPYRIGHT_URL,
            logo_light: None,
            logo_dark: None,
        }
    }

    fn max_zoom(&self) -> u8 {
        self.max_zoom
    }
}

pub struct Tiles {
    cache: std::path::PathBuf,
    /// Replaces the address of whichever server is chosen.
    replacement: Option<String>,
    /// The server, and its downloads.
    active: Option<(Server, HttpTiles)>,
    watch: TileWatch,
    /// Since when no tile has been on screen.
    blank_since: Option<f64>,
    /// Why a map that could have tiles has none.
    pub notice: Option<&'static str>,
}

impl Tiles {
    pub fn new(ctx: &egui::Context, outside: &Environment) -> Self {
        ctx.add_plugin(TilePixels::default());
        Self {
            cache: outside.folders.cache.join("tiles"),
            replacement: outside.tile_url.clone(),
            active: None,
            watch: TileWatch::default(),
            blank_since: None,
            notice: None,
        }
    }

    /// The server of the open map's tiles. Generated roads get none, or they would pass for the real ones beneath.
    fn server(&self, view: &View) -> Option<Server> {
        let data = &view.scene()?.answer.study.data;
        if data.origin.synthetic || !data.roads.space.is_globe() {
            return None;
        }
        Server::chosen(view.preferences, self.replacement.as_ref())
    }

    /// Whether the map on screen has tiles, or is asking for them.
    pub fn are_in_use(&self, view: &View) -> bool {
        self.active.is_some() && self.server(view).is_some()
    }

    /// Whether the map should have tiles, and the server gives none.
    pub fn have_failed(&self) -> bool {
        self.notice == Some(NO_TILES)
    }

    /// The tiles of a picture's preview, which has `on_screen` pixels to each of the camera's points where the picture has `in_full`.
    pub fn mosaic(
        &mut self,
        ctx: &egui::Context,
        palette: &Palette,
        camera: &Camera,
        [on_screen, in_full]: [f32; 2],
    ) -> Option<Mosaic> {
        /// walkers keeps 256, and the map behind the preview needs some of those.
        const MOST_TILES: usize = 160;
        let (server, tiles) = self.active.as_mut()?;
        let finest = level(camera, if server.is_own { in_full } else { on_screen }).ceil() as u8;
        let grids = (0..=finest.min(server.max_zoom))
            .rev()
            .map(|zoom| Grid::over(camera, zoom));
        let grid = grids
            .into_iter()
            .find(|grid| grid.cells().count() <= MOST_TILES)?;
        let pieces: Vec<_> = grid.cells().map(|cell| tiles.at(grid.id(cell))).collect();
        let pixels = ctx.plugin::<TilePixels>();
        let image = |piece: Option<walkers::TilePiece>| {
            let piece = piece?;
            let Tile::Raster(texture) = &piece.tile;
            Some((pixels.lock().0.get(&texture.id())?.clone(), piece.uv))
        };
        let cells: Vec<_> = pieces.into_iter().map(image).collect();
        Some(Mosaic {
            bounds: grid.cells().flat_map(|cell| grid.corners(cell)).collect(),
            columns: grid.columns.clone().count(),
            tint: tint(palette),
            is_dark: palette.is_dark,
            credit: server.credit.clone(),
            is_loading: cells
                .iter()
                .any(|cell| cell.as_ref().is_none_or(|(_, part)| part.width() < 1.0)),
            cells,
        })
    }

    /// Returns the tiles' credit, if any are showing.
    pub fn draw(
        &mut self,
        painter: &egui::Painter,
        view: &View,
        camera: &Camera,
    ) -> Option<String> {
        let ctx = painter.ctx();
        let now = ctx.time();
        self.notice = None;
        let server = self.server(view)?;
        if view.session.services.is_offline() {
            self.notice = Some("Offline: the map is drawn from the loaded file");
            return None;
        }
        if self
            .active
            .take_if(|(active, _)| *active != server)
            .is_some()
        {
            // One server's failures say nothing about another's.
            self.watch = TileWatch::default();
        }
        if let Some(left) = self.watch.pause(now) {
            // A little late, so that the pause is over when the frame comes.
            ctx.request_repaint_after_secs(left as f32 + 0.05);
            self.notice = Some(NO_TILES);
            return None;
        }
        let (_, tiles) = self.active.get_or_insert_with(|| {
            let options = HttpOptions {
                cache: Some(self.cache.clone()),
                user_agent: Some(HeaderValue::from_static(USER_AGENT)),
                ..HttpOptions::default()
            };
            (
                server.clone(),
                HttpTiles::with_options(server.clone(), options, ctx.clone()),
            )
        });

        let counts = paint_tiles(painter, camera, view.palette, tiles, server.max_zoom);
        let shown = counts.shown;
        if let Some(left) = self.watch.time_left(counts, now) {
            ctx.request_repaint_after_secs(left as f32 + 0.05);
            // Ending the downloads waits for their thread.
            self.active
                .take_if(|_| left == 0.0)
                .map(|ended| std::thread::spawn(|| drop(ended)));
        }
        self.blank_since = (shown == 0).then(|| self.blank_since.unwrap_or(now));
        match self.blank_since {
            Some(since) if now - since >= PATIENCE => self.notice = Some(NO_TILES),
            Some(since) => ctx.request_repaint_after_secs((since + PATIENCE - now) as f32 + 0.05),
            None => {}
        }
        (shown > 0).then_some(server.credit)
    }
}

/// The zoom level at which a tile's pixels are as large as these, of which a point has `pixels_per_point`.
fn level(camera: &Camera, pixels_per_point: f32) -> f64 {
    (camera.scale * f64::from(pixels_per_point) * WORLD_WIDTH / 256.0)
        .log2()
        .clamp(0.0, 24.0)
}

fn tint(palette: &Palette) -> egui::Color32 {
    egui::Color32::from_white_alpha(if palette.is_dark { 170 } else { 120 })
}

/// The tiles of one level that a camera sees.
struct Grid {
    zoom: u8,
    columns: RangeInclusive<i64>,
    rows: RangeInclusive<i64>,
}

impl Grid {
    fn over(camera: &Camera, zoom: u8) -> Self {
        let count = 1_i64 << zoom;
        let visible = camera.visible();
        let index = |offset: f64| ((offset / WORLD_WIDTH + 0.5) * count as f64).floor() as i64;
        let west = index(visible.min.x);
        // Columns wrap round the world and have no bounds of their own, hence the cap.
        Self {
            zoom,
            columns: west..=index(visible.max.x).min(west + 63),
            rows: index(-visible.max.y).max(0)..=index(-visible.min.y).min(count - 1),
        }
    }

    fn cells(&self) -> impl Iterator<Item = [i64; 2]> {
        self.rows
            .clone()
            .flat_map(|y| self.columns.clone().map(move |x| [x, y]))
    }

    fn id(&self, [x, y]: [i64; 2]) -> TileId {
        TileId {
            x: x.rem_euclid(1 << self.zoom) as u32,
            y: y as u32,
            zoom: self.zoom,
        }
    }

    /// The north-west one, and the south-east.
    fn corners(&self, [x, y]: [i64; 2]) -> [Flat; 2] {
        let side = WORLD_WIDTH / f64::from(1_u32 << self.zoom);
        [0, 1].map(|step| Flat {
            x: (x + step) as f64 * side - WORLD_WIDTH / 2.0,
            y: WORLD_WIDTH / 2.0 - (y + step) as f64 * side,
        })
    }
}

/// Paints the tiles in view that have come, and asks for the others.
fn paint_tiles(
    painter: &egui::Painter,
    camera: &Camera,
    palette: &Palette,
    tiles: &mut HttpTiles,
    max_zoom: u8,
) -> TileCounts {
    // A presentation enlarges the points, and must not blur the tiles with them.
    let grid = Grid::over(
        camera,
        level(camera, painter.ctx().zoom_factor()).round() as u8,
    );
    let mut counts = TileCounts::default();
    for cell in grid.cells() {
        let Some(piece) = tiles.at(grid.id(cell)) else {
            counts.missing += 1;
            continue;
        };
        // Part of a coarser tile is standing in. Past the server's last level, that is all there is.
        counts.missing += usize::from(piece.uv.width() < 1.0 && grid.zoom <= max_zoom);
        let Tile::Raster(texture) = &piece.tile;
        let [min, max] = grid
            .corners(cell)
            .map(|corner| camera.project(corner).into());
        let shown = if palette.is_dark {
            tile_pixels::dark_twin(painter.ctx(), texture.id())
        } else {
            Some(texture.id())
        };
        let Some(shown) = shown else { continue };
        painter.image(shown, egui::Rect { min, max }, piece.uv, tint(palette));
        counts.shown += 1;
    }
    TileCounts {
        in_progress: tiles.stats().in_progress,
        ..counts
    }
}
