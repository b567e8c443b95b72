//! The ground on the graphics card. Geometry is uploaded once; a new answer uploads only its heat.

use crate::compare::RANKS;
use std::ops::Range;
use std::sync::{Arc, Weak};

use bytemuck::{Pod, Zeroable};
use eframe::egui_wgpu::{self, CallbackResources, CallbackTrait, RenderState, ScreenDescriptor};
use eframe::wgpu;
use eframe::wgpu::util::DeviceExt;

use crate::app::paint::to_egui;
use crate::draw::{Camera, Colour, Corner, Dots, Ground, HeatScale, Ink, Palette, Pen, Segment};
use crate::session::{Probe, Scene};

/// Items per buffer, which keeps each under the 256 MB that every card allows. It is whole triangles.
const PER_BUFFER: usize = 3 << 21;
const HEAT_WIDTH: usize = 4096;

/// `Uniforms` in the shader.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    centre: [f32; 2],
    size: [f32; 2],
    pixels_per_unit: f32,
    cutoff: f32,
    wants_linear: f32,
    is_territories: f32,
    ranks: [f32; RANKS],
    ramp: [[f32; 4]; 8],
    colours: [[f32; 4]; Ink::COUNT],
    pens: [[f32; 4]; Ink::COUNT],
}

struct Resources {
    layout: wgpu::BindGroupLayout,
    segment_pipeline: wgpu::RenderPipeline,
    triangle_pipeline: wgpu::RenderPipeline,
    wants_linear: bool,
    view: wgpu::Buffer,
    heat: Option<(wgpu::Texture, wgpu::BindGroup)>,
    /// The bands of the scene that the heat is from.
    underlay: Uploaded<Scene>,
    /// The triangles and the segments.
    ground: (Weak<Ground>, [Vec<wgpu::Buffer>; 2]),
    dots: Uploaded<Dots>,
    homes: Uploaded<Vec<Segment>>,
    probe: Uploaded<Probe>,
}

pub fn install(state: &RenderState) {
    let device = &state.device;
    let shader = device.create_shader_module(wgpu::include_wgsl!("map.wgsl"));
    let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX,
        ty,
        count: None,
    };
    let uniform = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let texture = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &[entry(0, uniform), entry(1, texture)],
    });
    let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: None,
        bind_group_layouts: &[Some(&layout)],
        immediate_size: 0,
    });
    let target = wgpu::ColorTargetState {
        format: state.target_format,
        blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        write_mask: wgpu::ColorWrites::ALL,
    };
    let pipeline = |name: &str, topology, buffer| {
        let corner = format!("{name}_corner");
        let pixel = format!("{name}_pixel");
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(name),
            layout: Some(&pipeline_layout),
            vertex: wgpu::VertexState {
                module: &shader,
                entry_point: Some(&corner),
                buffers: &[Some(buffer)],
                compilation_options: Default::default(),
            },
            fragment: Some(wgpu::FragmentState {
                module: &shader,
                entry_point: Some(&pixel),
                targets: &[Some(target.clone())],
                compilation_options: Default::default(),
            }),
            primitive: wgpu::PrimitiveState {
                topology,
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    };
    let segment_fields =
        wgpu::vertex_attr_array![0 => Float32x4, 1 => Uint32x2, 2 => Float32x2, 3 => Uint32];
    let corner_fields = wgpu::vertex_attr_array![0 => Float32x2, 1 => Uint32];
    let segments = wgpu::VertexBufferLayout {
        array_stride: size_of::<Segment>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &segment_fields,
    };
    let corners = wgpu::VertexBufferLayout {
        array_stride: size_of::<Corner>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &corner_fields,
    };
    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let resources = Resources {
        segment_pipeline: pipeline("segment", wgpu::PrimitiveTopology::TriangleStrip, segments),
        triangle_pipeline: pipeline("triangle", wgpu::PrimitiveTopology::TriangleList, corners),
        wants_linear: state.target_format.is_srgb(),
        view: device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<Uniforms>() as u64,
            usage,
            mapped_at_creation: false,
        }),
        heat: None,
        underlay: Uploaded::default(),
        ground: Default::default(),
        dots: Uploaded::default(),
        homes: Uploaded::default(),
        probe: Uploaded::default(),
        layout,
    };
    state.renderer.write().callback_resources.insert(resources);
}

/// The map's two paint callbacks: the backdrop, to go under the tiles, and the roads, to go over.
pub fn layers(
    scene: &Arc<Scene>,
    probe: Option<&Arc<Probe>>,
    camera: &Camera,
    palette: &Palette,
    pixels_per_point: f32,
) -> [egui::Shape; 2] {
    let pens = scene.ground.pens(camera, palette, &scene.answer);
    let view = Uniforms::new(
        &scene.ground,
        scene.scale.as_ref(),
        &pens,
        camera,
        palette,
        pixels_per_point,
    );
    callbacks(
        &scene.ground,
        Some(scene),
        probe,
        view,
        camera,
        pixels_per_point,
    )
}

/// The same two callbacks as [`layers`], for roads with no answer yet, in one grey.
pub fn sketch(
    ground: &Arc<Ground>,
    camera: &Camera,
    palette: &Palette,
    pixels_per_point: f32,
) -> [egui::Shape; 2] {
    let pens = [Pen {
        colour: palette.road,
        width: 0.8,
        takes_heat: false,
    }; Ink::COUNT];
    callbacks(
        ground,
        None,
        None,
        Uniforms::new(ground, None, &pens, camera, palette, pixels_per_point),
        camera,
        pixels_per_point,
    )
}

fn callbacks(
    ground: &Arc<Ground>,
    scene: Option<&Arc<Scene>>,
    probe: Option<&Arc<Probe>>,
    view: Uniforms,
    camera: &Camera,
    pixels_per_point: f32,
) -> [egui::Shape; 2] {
    [
        (true, ground.backdrop_in_view(camera)),
        (false, ground.roads_in_view(camera, Some(pixels_per_point))),
    ]
    .map(|(is_backdrop, stretches)| {
        let layer = Instances {
            ground: ground.clone(),
            scene: scene.cloned(),
            probe: probe.cloned(),
            view,
            is_backdrop,
            stretches,
        };
        egui_wgpu::Callback::new_paint_callback(to_egui(camera.frame), layer).into()
    })
}

impl Uniforms {
    fn new(
        ground: &Ground,
        scale: Option<&HeatScale>,
        pens: &[Pen; Ink::COUNT],
        camera: &Camera,
        palette: &Palette,
        pixels_per_point: f32,
    ) -> Self {
        // The subtraction is done in `f64`, so that only a small offset is rounded to `f32`.
        let centre = camera.centre - ground.origin;
        let is_territories = scale.is_some_and(|scale| scale.is_territories);
        let ramp = if is_territories {
            &palette.territories
        } else {
            &palette.ramp
        };
        let rgba = |Colour(channels)| channels.map(|channel| f32::from(channel) / 255.0);
        Self {
            centre: [centre.x as f32, centre.y as f32],
            size: camera.frame.size().map(|side| side * pixels_per_point),
            pixels_per_unit: camera.scale as f32 * pixels_per_point,
            cutoff: scale.map_or(0.0, |scale| scale.cutoff),
            // It depends on the target's format, so `prepare` fills it in.
            wants_linear: 0.0,
            is_territories: f32::from(is_territories),
            ranks: scale.map_or([0.0; RANKS], |scale| scale.ranks),
            ramp: std::array::from_fn(|index| rgba(*ramp.get(index).unwrap_or(&palette.island))),
            colours: pens.map(|pen| rgba(pen.colour)),
            pens: pens.map(|pen| {
                [
                    pen.width * pixels_per_point,
                    f32::from(pen.takes_heat && scale.is_some()),
                    0.0,
                    0.0,
                ]
            }),
        }
    }
}

struct Instances {
    ground: Arc<Ground>,
    scene: Option<Arc<Scene>>,
    probe: Option<Arc<Probe>>,
    view: Uniforms,
    is_backdrop: bool,
    stretches: Vec<Range<usize>>,
}

fn upload<T: Pod>(device: &wgpu::Device, items: &[T]) -> Vec<wgpu::Buffer> {
    let buffer = |chunk| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(chunk),
            usage: wgpu::BufferUsages::VERTEX,
        })
    };
    items.chunks(PER_BUFFER).map(buffer).collect()
}

fn count(buffers: &[wgpu::Buffer]) -> usize {
    buffers
        .iter()
        .map(|buffer| buffer.size() as usize / size_of::<Segment>())
        .sum()
}

/// Segments on the card, which are uploaded anew only when they come from another `T`.
struct Uploaded<T> {
    of: Weak<T>,
    buffers: Vec<wgpu::Buffer>,
}

impl<T> Default for Uploaded<T> {
    fn default() -> Self {
        Self {
            of: Weak::new(),
            buffers: Vec::new(),
        }
    }
}

impl<T> Uploaded<T> {
    fn follow(
        &mut self,
        device: &wgpu::Device,
        source: Option<&Arc<T>>,
        segments: impl Fn(&T) -> &[Segment],
    ) {
        match source {
            // The `Weak` keeps the allocation, so no other `T` can have the same address.
            Some(source) if self.of.as_ptr() == Arc::as_ptr(source) => {}
            Some(source) => {
                *self = Self {
                    of: Arc::downgrade(source),
                    buffers: upload(device, segments(source)),
                }
            }
            None => *self = Self::default(),
        }
    }
}

impl Resources {
    fn upload_heat(&mut self, device: &wgpu::Device, queue: &wgpu::Queue, shares: &[f32]) {
        // A texture's side is limited, so the one long array is folded into rows.
        let rows = shares
            .len()
            .div_ceil(HEAT_WIDTH)
            .clamp(1, device.limits().max_texture_dimension_2d as usize);
        let size = wgpu::Extent3d {
            width: HEAT_WIDTH as u32,
            height: rows as u32,
            depth_or_array_layers: 1,
        };
        self.heat.take_if(|(texture, _)| texture.size() != size);
        let (texture, _) = self.heat.get_or_insert_with(|| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: Some("heat"),
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::R32Float,
                usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
            });
            let whole = texture.create_view(&Default::default());
            let entries = [
                (0, self.view.as_entire_binding()),
                (1, wgpu::BindingResource::TextureView(&whole)),
            ]
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource });
            (
                texture,
                device.create_bind_group(&wgpu::BindGroupDescriptor {
                    label: None,
                    layout: &self.layout,
                    entries: &entries,
                }),
            )
        });
        // The copy covers whole rows, so the last one has to be filled up.
        let mut padded = shares.to_vec();
        padded.resize(rows * HEAT_WIDTH, 0.0);
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(4 * HEAT_WIDTH as u32),
            rows_per_image: None,
        };
        queue.write_texture(
            texture.as_image_copy(),
            bytemuck::cast_slice(&padded),
            layout,
            size,
        );
    }
}

impl CallbackTrait for Instances {
    fn prepare(
        &self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        _: &ScreenDescriptor,
        _: &mut wgpu::CommandEncoder,
        all: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        // Both layers share these resources, so only one of them uploads.
        if !self.is_backdrop {
            return Vec::new();
        }
        let Some(gpu) = all.get_mut::<Resources>() else {
            return Vec::new();
        };
        let ground = &self.ground;
        let scene = self.scene.as_ref();
        queue.write_buffer(
            &gpu.view,
            0,
            bytemuck::bytes_of(&Uniforms {
                wants_linear: f32::from(gpu.wants_linear),
                ..self.view
            }),
        );
        if gpu.ground.0.as_ptr() != Arc::as_ptr(ground) {
            gpu.ground = (
                Arc::downgrade(ground),
                [
                    upload(device, &ground.triangles),
                    upload(device, &ground.segments),
                ],
            );
        }
        gpu.dots
            .follow(device, scene.map(|scene| &scene.dots), |dots| {
                &dots.segments
            });
        gpu.homes.follow(
            device,
            scene.and_then(|scene| scene.homes.as_ref()),
            |homes| homes,
        );
        gpu.probe
            .follow(device, self.probe.as_ref(), |probe| &probe.band);
        // Bare roads need a heat texture too, since the bind group holds one. This comes before
        // `underlay` follows the scene, as that is how a new scene is noticed.
        if gpu.heat.is_none()
            || scene.is_some_and(|scene| gpu.underlay.of.as_ptr() != Arc::as_ptr(scene))
        {
            gpu.upload_heat(device, queue, scene.map_or(&[], |scene| &scene.shares));
        }
        gpu.underlay.follow(device, scene, |scene| &scene.underlay);
        Vec::new()
    }

    fn paint(
        &self,
        _: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        all: &CallbackResources,
    ) {
        let Some((gpu, (_, bindings))) = all
            .get::<Resources>()
            .and_then(|gpu| Some((gpu, gpu.heat.as_ref()?)))
        else {
            return;
        };
        let [triangles, segments] = &gpu.ground.1;
        pass.set_bind_group(0, bindings, &[]);
        if self.is_backdrop {
            pass.set_pipeline(&gpu.triangle_pipeline);
            for buffer in triangles {
                pass.set_vertex_buffer(0, buffer.slice(..));
                pass.draw(0..(buffer.size() / size_of::<Corner>() as u64) as u32, 0..1);
            }
        }
        pass.set_pipeline(&gpu.segment_pipeline);
        let [under, over] = [
            &[
                &gpu.homes.buffers,
                &gpu.probe.buffers,
                &gpu.underlay.buffers,
            ][..],
            &[&gpu.dots.buffers],
        ]
        .map(|layers| {
            if self.is_backdrop {
                return Vec::new();
            }
            layers
                .iter()
                .map(|&buffers| (buffers, 0..count(buffers)))
                .collect::<Vec<_>>()
        });

        let roads = self
            .stretches
            .iter()
            .map(|stretch| (segments, stretch.clone()));
        for (buffers, stretch) in under.into_iter().chain(roads).chain(over) {
            for (index, buffer) in buffers.iter().enumerate() {
                // A stretch counts through all the buffers, and may span several.
                let [start, end] = [stretch.start, stretch.end]
                    .map(|item| item.saturating_sub(index * PER_BUFFER).min(PER_BUFFER));
                if start < end {
                    pass.set_vertex_buffer(
                        0,
                        buffer.slice((start * size_of::<Segment>()) as u64..),
                    );
                    // Each segment is one instance of a strip with four corners.
                    pass.draw(0..4, 0..(end - start) as u32);
                }
            }
        }
    }
}
