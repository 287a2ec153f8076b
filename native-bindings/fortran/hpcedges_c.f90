! Generated from hpcedges.h by `./build.sh bindings`. Do not edit.
module hpcedges_c
    use, intrinsic :: iso_c_binding
    implicit none

    integer, parameter :: HPCEDGES_OK = 0
    integer, parameter :: HPCEDGES_INVALID_ARGUMENT = 1
    integer, parameter :: HPCEDGES_INVALID_HANDLE = 2
    integer, parameter :: HPCEDGES_BUFFER_TOO_SMALL = 3
    integer, parameter :: HPCEDGES_OUT_OF_MEMORY = 4
    integer, parameter :: HPCEDGES_CANCELLED = 5
    integer, parameter :: HPCEDGES_UNAVAILABLE = 6
    integer, parameter :: HPCEDGES_INTERNAL_ERROR = 7
    integer, parameter :: HPCEDGES_FOURIER = 0
    integer, parameter :: HPCEDGES_CHEBYSHEV = 1
    integer, parameter :: HPCEDGES_LEGENDRE = 2
    integer, parameter :: HPCEDGES_JACOBI = 3
    integer, parameter :: HPCEDGES_COSINE = 4
    integer, parameter :: HPCEDGES_NO_GRID = -1
    integer, parameter :: HPCEDGES_PERIODIC = 0
    integer, parameter :: HPCEDGES_UNIFORM = 1
    integer, parameter :: HPCEDGES_CHEBYSHEV_LOBATTO = 2
    integer, parameter :: HPCEDGES_CHEBYSHEV_GAUSS = 3
    integer, parameter :: HPCEDGES_LEGENDRE_GAUSS = 4
    integer, parameter :: HPCEDGES_LEGENDRE_LOBATTO = 5
    integer, parameter :: HPCEDGES_SAMPLES = 0
    integer, parameter :: HPCEDGES_COMPLEX_SAMPLES = 1
    integer, parameter :: HPCEDGES_FFT = 2
    integer, parameter :: HPCEDGES_REAL_FFT = 3
    integer, parameter :: HPCEDGES_COSINE_SINE = 4
    integer, parameter :: HPCEDGES_POLYNOMIAL = 0
    integer, parameter :: HPCEDGES_TRIGONOMETRIC = 1
    integer, parameter :: HPCEDGES_EXPONENTIAL = 2
    integer, parameter :: HPCEDGES_BAND_PASS = 3
    integer, parameter :: HPCEDGES_CONJUGATE_DIRICHLET = 4
    integer, parameter :: HPCEDGES_CUSTOM = 5
    integer, parameter :: HPCEDGES_MINMOD = 6
    integer, parameter :: HPCEDGES_REAL_IMAGE = 0
    integer, parameter :: HPCEDGES_COMPLEX_IMAGE = 1
    integer, parameter :: HPCEDGES_FOURIER_IMAGE = 2
    integer, parameter :: HPCEDGES_CENTRED_FOURIER_IMAGE = 3
    integer, parameter :: HPCEDGES_K_SPACE = 4
    integer, parameter :: HPCEDGES_POINTS = 0
    integer, parameter :: HPCEDGES_ELEMENTS = 1
    integer, parameter :: HPCEDGES_FLOW_GRID = 0
    integer, parameter :: HPCEDGES_FLOW_POINTS = 1
    integer, parameter :: HPCEDGES_FLOW_NODES = 2
    integer, parameter :: HPCEDGES_FLOW_CELLS = 3
    integer, parameter :: HPCEDGES_FLOW_ELEMENTS = 4
    integer, parameter :: HPCEDGES_KIND_FRONT = 0
    integer, parameter :: HPCEDGES_KIND_SHOCK = 1
    integer, parameter :: HPCEDGES_KIND_CONTACT = 2
    integer, parameter :: HPCEDGES_DOUBT_NONE = 0
    integer, parameter :: HPCEDGES_DOUBT_NOISY = 1
    integer, parameter :: HPCEDGES_DOUBT_COARSE = 2
    integer, parameter :: HPCEDGES_DOUBT_UNEXPLAINED = 3
    integer, parameter :: HPCEDGES_DOUBT_AMBIGUOUS = 4
    integer, parameter :: HPCEDGES_DOUBT_MERGED = 5
    integer, parameter :: HPCEDGES_DOUBT_CROWDED = 6
    integer, parameter :: HPCEDGES_DOUBT_ROUNDED = 7
    integer, parameter :: HPCEDGES_DOUBT_DISAGREEMENT = 8
    integer, parameter :: HPCEDGES_OUTCOME_KEPT = 0
    integer, parameter :: HPCEDGES_OUTCOME_FAINT = 1
    integer, parameter :: HPCEDGES_OUTCOME_TOO_WIDE = 2
    integer, parameter :: HPCEDGES_OUTCOME_NO_PLATEAU = 3
    integer, parameter :: HPCEDGES_OUTCOME_CORNER = 4
    integer, parameter :: HPCEDGES_OUTCOME_CROWDED = 5
    integer, parameter :: HPCEDGES_OUTCOME_PART_OF_ANOTHER = 6
    integer, parameter :: HPCEDGES_OUTCOME_BAD_SAMPLE = 7
    integer, parameter :: HPCEDGES_OUTCOME_NEGLIGIBLE = 8
    integer, parameter :: HPCEDGES_OUTCOME_NOT_ASKED_FOR = 9
    integer, parameter :: HPCEDGES_OUTCOME_UNCONFIRMED = 10
    integer, parameter :: HPCEDGES_CORRECTION_NONE = 0
    integer, parameter :: HPCEDGES_CORRECTION_MILD = 1
    integer, parameter :: HPCEDGES_CORRECTION_FULL = 2

    type, bind(c) :: hpcedges_grid_t
        integer(c_int64_t) :: kind = 0
        integer(c_int64_t) :: count = 0
        real(c_double) :: lower = 0
        real(c_double) :: upper = 0
    end type

    type, bind(c) :: hpcedges_shape_t
        integer(c_int64_t) :: basis = 0
        integer(c_int64_t) :: degree = 0
        real(c_double) :: lower = 0
        real(c_double) :: upper = 0
        real(c_double) :: alpha = 0
        real(c_double) :: beta = 0
        integer(c_int64_t) :: is_orthonormal = 0
        integer(c_int64_t) :: is_complex = 0
        integer(c_int64_t) :: sample_grid = 0
        integer(c_int64_t) :: sample_count = 0
    end type

    type, bind(c) :: hpcedges_points_t
        integer(c_int64_t) :: grid = 0
        integer(c_int64_t) :: count = 0
        type(c_ptr) :: x = c_null_ptr
    end type

    type, bind(c) :: hpcedges_batch_t
        integer(c_int64_t) :: outer = 0
        integer(c_int64_t) :: inner = 0
        integer(c_int64_t) :: input_strides(3) = 0
        integer(c_int64_t) :: output_strides(3) = 0
    end type

    type, bind(c) :: hpcedges_factor_t
        integer(c_int64_t) :: kind = 0
        real(c_double) :: first = 0
        real(c_double) :: second = 0
        type(c_funptr) :: sigma = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    type, bind(c) :: hpcedges_band_t
        integer(c_int64_t) :: lowest(3) = 0
        integer(c_int64_t) :: highest(3) = 0
        integer(c_int64_t) :: zero_filled = 0
        integer(c_int64_t) :: fallbacks = 0
    end type

    type, bind(c) :: hpcedges_options_t
        integer(c_int64_t) :: size = 0
        integer(c_int64_t) :: threads = 0
        type(c_funptr) :: progress = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
        integer(c_int64_t) :: derivative = 0
        integer(c_int64_t) :: left_limit = 0
        type(c_ptr) :: factors = c_null_ptr
        integer(c_int64_t) :: factor_count = 0
        integer(c_int64_t) :: enhance = 0
        real(c_double) :: power = 0
        real(c_double) :: threshold = 0
        real(c_double) :: noise_level = 0
        real(c_double) :: min_jump = 0
        integer(c_int64_t) :: max_edges = 0
        integer(c_int64_t) :: derivatives = 0
        real(c_double) :: filter_order = 0
        real(c_double) :: filter_strength = 0
        real(c_double) :: image_scale = 0
        real(c_double) :: max_width = 0
        integer(c_int64_t) :: explain = 0
        integer(c_int64_t) :: sharpen = 0
        integer(c_int64_t) :: as_samples = 0
        real(c_double) :: column_scale = 0
        type(c_ptr) :: smallest_jumps = c_null_ptr
        real(c_double) :: partial_fourier = 0
        integer(c_int64_t) :: partial_axis = 0
        integer(c_int64_t) :: zero_filled = 0
        type(c_ptr) :: band = c_null_ptr
    end type

    type, bind(c) :: hpcedges_edge_t
        real(c_double) :: location = 0
        real(c_double) :: jump = 0
        real(c_double) :: jump_imaginary = 0
        real(c_double) :: location_error = 0
        real(c_double) :: jump_error = 0
        integer(c_int32_t) :: derivative = 0
        integer(c_int32_t) :: reserved = 0
    end type

    type, bind(c) :: hpcedges_diagnostics_t
        real(c_double) :: noise_level = 0
        real(c_double) :: residual = 0
        integer(c_int32_t) :: first_mode = 0
        integer(c_int32_t) :: last_mode = 0
        integer(c_int64_t) :: is_conclusive = 0
    end type

    type, bind(c) :: hpcedges_edges_t
        type(c_ptr) :: edges = c_null_ptr
        integer(c_int64_t) :: capacity = 0
        integer(c_int64_t) :: count = 0
        type(c_ptr) :: offsets = c_null_ptr
        type(c_ptr) :: diagnostics = c_null_ptr
    end type

    type, bind(c) :: hpcedges_front_t
        real(c_double) :: location = 0
        real(c_double) :: jump = 0
        real(c_double) :: jump_imaginary = 0
        real(c_double) :: location_error = 0
        real(c_double) :: jump_error = 0
        real(c_double) :: width = 0
        real(c_double) :: width_error = 0
        integer(c_int32_t) :: derivative = 0
        integer(c_int32_t) :: element = 0
    end type

    type, bind(c) :: hpcedges_verdict_t
        real(c_double) :: noise_level = 0
        real(c_double) :: residual = 0
        integer(c_int32_t) :: first_mode = 0
        integer(c_int32_t) :: last_mode = 0
        integer(c_int64_t) :: is_conclusive = 0
        integer(c_int64_t) :: reason = 0
        real(c_double) :: place = 0
    end type

    type, bind(c) :: hpcedges_candidate_t
        real(c_double) :: location = 0
        real(c_double) :: jump = 0
        real(c_double) :: jump_imaginary = 0
        real(c_double) :: width = 0
        integer(c_int32_t) :: outcome = 0
        integer(c_int32_t) :: row = 0
    end type

    type, bind(c) :: hpcedges_report_t
        type(c_ptr) :: fronts = c_null_ptr
        integer(c_int64_t) :: capacity = 0
        integer(c_int64_t) :: count = 0
        type(c_ptr) :: offsets = c_null_ptr
        type(c_ptr) :: verdicts = c_null_ptr
        type(c_ptr) :: candidates = c_null_ptr
        integer(c_int64_t) :: candidate_capacity = 0
        integer(c_int64_t) :: candidate_count = 0
    end type

    type, bind(c) :: hpcedges_piece_t
        real(c_double) :: lower = 0
        real(c_double) :: upper = 0
        integer(c_int64_t) :: correction = 0
    end type

    type, bind(c) :: hpcedges_mesh_t
        integer(c_int64_t) :: kind = 0
        integer(c_int64_t) :: count = 0
        type(c_ptr) :: x = c_null_ptr
        integer(c_int64_t) :: degree = 0
        integer(c_int64_t) :: is_periodic = 0
        integer(c_int64_t) :: is_complex = 0
        integer(c_int64_t) :: is_orthonormal = 0
    end type

    type, bind(c) :: hpcedges_image_t
        integer(c_int64_t) :: form = 0
        type(hpcedges_grid_t) :: rows = hpcedges_grid_t()
        type(hpcedges_grid_t) :: columns = hpcedges_grid_t()
    end type

    type, bind(c) :: hpcedges_array_t
        integer(c_int64_t) :: rank = 0
        type(c_ptr) :: shape = c_null_ptr
        integer(c_int64_t) :: form = 0
        integer(c_int64_t) :: is_float = 0
        integer(c_int64_t) :: axis_count = 0
        integer(c_int64_t) :: axes(3) = 0
        integer(c_int64_t) :: lowest(3) = 0
        integer(c_int64_t) :: highest(3) = 0
        integer(c_int64_t) :: is_best = 0
        integer(c_int64_t) :: upsample = 0
    end type

    type, bind(c) :: hpcedges_edge_point_t
        real(c_double) :: row = 0
        real(c_double) :: column = 0
        real(c_double) :: row_coordinate = 0
        real(c_double) :: column_coordinate = 0
        real(c_double) :: normal_row = 0
        real(c_double) :: normal_column = 0
        real(c_double) :: jump = 0
        real(c_double) :: jump_imaginary = 0
        integer(c_int32_t) :: curve = 0
        integer(c_int32_t) :: slice = 0
    end type

    type, bind(c) :: hpcedges_field_t
        type(c_ptr) :: data = c_null_ptr
        integer(c_int64_t) :: length = 0
        integer(c_int64_t) :: is_float = 0
        integer(c_int64_t) :: origin = 0
        integer(c_int64_t) :: is_strided = 0
        integer(c_int64_t) :: strides(3) = 0
    end type

    type, bind(c) :: hpcedges_flow_mesh_t
        integer(c_int64_t) :: kind = 0
        integer(c_int64_t) :: dimensions = 0
        integer(c_int64_t) :: shape(3) = 0
        type(hpcedges_field_t) :: x = hpcedges_field_t()
        type(hpcedges_field_t) :: y = hpcedges_field_t()
        type(hpcedges_field_t) :: z = hpcedges_field_t()
        integer(c_int64_t) :: periodic(3) = 0
        integer(c_int64_t) :: ghosts_before(3) = 0
        integer(c_int64_t) :: ghosts_after(3) = 0
        integer(c_int64_t) :: cell_count = 0
        type(c_ptr) :: offsets = c_null_ptr
        type(c_ptr) :: nodes = c_null_ptr
        integer(c_int64_t) :: element_grid = 0
        integer(c_int64_t) :: element_nodes = 0
    end type

    type, bind(c) :: hpcedges_flow_t
        type(hpcedges_field_t) :: density = hpcedges_field_t()
        type(hpcedges_field_t) :: velocity_x = hpcedges_field_t()
        type(hpcedges_field_t) :: velocity_y = hpcedges_field_t()
        type(hpcedges_field_t) :: velocity_z = hpcedges_field_t()
        type(hpcedges_field_t) :: pressure = hpcedges_field_t()
        type(hpcedges_field_t) :: gamma_field = hpcedges_field_t()
        real(c_double) :: gamma = 0
        integer(c_int64_t) :: is_conserved = 0
        real(c_double) :: min_mach = 0
        real(c_double) :: min_jump = 0
        real(c_double) :: max_width = 0
    end type

    type, bind(c) :: hpcedges_gas_state_t
        real(c_double) :: density = 0
        real(c_double) :: velocity(3) = 0
        real(c_double) :: pressure = 0
    end type

    type, bind(c) :: hpcedges_front_point_t
        real(c_double) :: place(3) = 0
        real(c_double) :: normal(3) = 0
        real(c_double) :: mach = 0
        real(c_double) :: speed = 0
        real(c_double) :: width = 0
        real(c_double) :: place_error = 0
        real(c_double) :: mach_error = 0
        type(hpcedges_gas_state_t) :: ahead = hpcedges_gas_state_t()
        type(hpcedges_gas_state_t) :: behind = hpcedges_gas_state_t()
        integer(c_int32_t) :: node = 0
        integer(c_int32_t) :: kind = 0
        integer(c_int32_t) :: label = 0
        integer(c_int32_t) :: reserved = 0
    end type

    type, bind(c) :: hpcedges_fronts_t
        type(c_ptr) :: points = c_null_ptr
        integer(c_int64_t) :: capacity = 0
        integer(c_int64_t) :: count = 0
        type(c_ptr) :: connections = c_null_ptr
        integer(c_int64_t) :: connection_capacity = 0
        integer(c_int64_t) :: connection_count = 0
        integer(c_int64_t) :: dimensions = 0
    end type

    interface
        integer(c_int32_t) function hpcedges_abi_version( &
                ) bind(c)
            import
        end function
        type(c_ptr) function hpcedges_last_error( &
                ) bind(c)
            import
        end function
        type(c_ptr) function hpcedges_core_name( &
                ) bind(c)
            import
        end function
        integer(c_int32_t) function hpcedges_simd_level( &
                level &
                ) bind(c)
            import
            type(c_ptr), intent(inout), optional :: level
        end function
        integer(c_int32_t) function hpcedges_options_init( &
                options, size &
                ) bind(c)
            import
            type(hpcedges_options_t), intent(inout), optional :: options
            integer(c_int64_t), value :: size
        end function
        integer(c_int32_t) function hpcedges_options_check( &
                options &
                ) bind(c)
            import
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_shape_init( &
                shape, basis, degree &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(inout), optional :: shape
            integer(c_int64_t), value :: basis
            integer(c_int64_t), value :: degree
        end function
        integer(c_int32_t) function hpcedges_shape_length( &
                shape, length &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            integer(c_int64_t), intent(inout), optional :: length
        end function
        integer(c_int32_t) function hpcedges_coefficients_check( &
                shape, coefficients, length, batch &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            type(hpcedges_batch_t), intent(in), optional :: batch
        end function
        integer(c_int32_t) function hpcedges_samples_check( &
                shape, values, length, batch &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: values(*)
            integer(c_int64_t), value :: length
            type(hpcedges_batch_t), intent(in), optional :: batch
        end function
        integer(c_int32_t) function hpcedges_grid_points( &
                grid, output, output_length &
                ) bind(c)
            import
            type(hpcedges_grid_t), intent(in), optional :: grid
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
        end function
        integer(c_int32_t) function hpcedges_input_shape( &
                form, grid, shape &
                ) bind(c)
            import
            integer(c_int64_t), value :: form
            type(hpcedges_grid_t), intent(in), optional :: grid
            type(hpcedges_shape_t), intent(inout), optional :: shape
        end function
        integer(c_int32_t) function hpcedges_coefficients( &
                form, grid, input, length, output, output_length &
                , batch, options &
                ) bind(c)
            import
            integer(c_int64_t), value :: form
            type(hpcedges_grid_t), intent(in), optional :: grid
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_evaluate( &
                shape, coefficients, length, points, output, output_length &
                , batch, options &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            type(hpcedges_points_t), intent(in), optional :: points
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_mesh_check( &
                mesh, input, length, batch &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            type(hpcedges_batch_t), intent(in), optional :: batch
        end function
        integer(c_int32_t) function hpcedges_mesh_coefficients( &
                mesh, nodes, values, length, output, output_length &
                , batch, options &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            integer(c_int64_t), value :: nodes
            real(c_double), intent(in), optional :: values(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_mesh_evaluate( &
                mesh, coefficients, length, points, output, output_length &
                , batch, options &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            type(hpcedges_points_t), intent(in), optional :: points
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_jump_function( &
                shape, coefficients, length, points, output, output_length &
                , batch, options &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            type(hpcedges_points_t), intent(in), optional :: points
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_tensor_jump_function( &
                shapes, grids, rank, axis, coefficients, length &
                , output, output_length, options &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shapes
            type(hpcedges_points_t), intent(in), optional :: grids
            integer(c_int64_t), value :: rank
            integer(c_int64_t), value :: axis
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_mollify( &
                grid, width, squared, values, length, points &
                , output, output_length, options &
                ) bind(c)
            import
            type(hpcedges_grid_t), intent(in), optional :: grid
            real(c_double), value :: width
            integer(c_int64_t), value :: squared
            real(c_double), intent(in), optional :: values(*)
            integer(c_int64_t), value :: length
            type(hpcedges_points_t), intent(in), optional :: points
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_detect( &
                shape, coefficients, length, results, batch, options &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            type(hpcedges_edges_t), intent(inout), optional :: results
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_analyze( &
                shape, input, length, report, batch, options &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            type(hpcedges_report_t), intent(inout), optional :: report
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_analyze_mesh( &
                mesh, input, length, report, batch, options &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            type(hpcedges_report_t), intent(inout), optional :: report
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_doubt_text( &
                doubt, text &
                ) bind(c)
            import
            integer(c_int64_t), value :: doubt
            type(c_ptr), intent(inout), optional :: text
        end function
        integer(c_int32_t) function hpcedges_outcome_text( &
                outcome, text &
                ) bind(c)
            import
            integer(c_int64_t), value :: outcome
            type(c_ptr), intent(inout), optional :: text
        end function
        integer(c_int32_t) function hpcedges_detect_image( &
                image, data, length, points, capacity, count &
                , options &
                ) bind(c)
            import
            type(hpcedges_image_t), intent(in), optional :: image
            real(c_double), intent(in), optional :: data(*)
            integer(c_int64_t), value :: length
            type(hpcedges_edge_point_t), intent(inout), optional :: points(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(inout), optional :: count
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_detect_image_array( &
                image, shape, rank, row_axis, column_axis, data &
                , length, points, capacity, count, options &
                ) bind(c)
            import
            type(hpcedges_image_t), intent(in), optional :: image
            integer(c_int64_t), intent(in), optional :: shape(*)
            integer(c_int64_t), value :: rank
            integer(c_int64_t), value :: row_axis
            integer(c_int64_t), value :: column_axis
            real(c_double), intent(in), optional :: data(*)
            integer(c_int64_t), value :: length
            type(hpcedges_edge_point_t), intent(inout), optional :: points(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(inout), optional :: count
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_detect_shocks( &
                mesh, flow, fronts, options &
                ) bind(c)
            import
            type(hpcedges_flow_mesh_t), intent(in), optional :: mesh
            type(hpcedges_flow_t), intent(in), optional :: flow
            type(hpcedges_fronts_t), intent(inout), optional :: fronts
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_detect_fronts( &
                mesh, flow, fronts, options &
                ) bind(c)
            import
            type(hpcedges_flow_mesh_t), intent(in), optional :: mesh
            type(hpcedges_flow_t), intent(in), optional :: flow
            type(hpcedges_fronts_t), intent(inout), optional :: fronts
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_save_fronts( &
                fronts, path &
                ) bind(c)
            import
            type(hpcedges_fronts_t), intent(in), optional :: fronts
            character(kind=c_char), intent(in), optional :: path(*)
        end function
        integer(c_int32_t) function hpcedges_reconstruct_image( &
                array, data, length, output, output_length, options &
                ) bind(c)
            import
            type(hpcedges_array_t), intent(in), optional :: array
            type(c_ptr), value :: data
            integer(c_int64_t), value :: length
            type(c_ptr), value :: output
            integer(c_int64_t), value :: output_length
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_survey_band( &
                array, data, length, evidence, evidence_length, band &
                , options &
                ) bind(c)
            import
            type(hpcedges_array_t), intent(in), optional :: array
            type(c_ptr), value :: data
            integer(c_int64_t), value :: length
            real(c_double), intent(inout), optional :: evidence(*)
            integer(c_int64_t), value :: evidence_length
            type(hpcedges_band_t), intent(inout), optional :: band
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_reconstruct( &
                shape, coefficients, length, edges, edge_count, options &
                , function &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(in), optional :: edges(*)
            integer(c_int64_t), value :: edge_count
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: function
        end function
        integer(c_int32_t) function hpcedges_reconstruct_batch( &
                shape, input, length, batch, options, functions &
                , capacity &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: functions(*)
            integer(c_int64_t), value :: capacity
        end function
        integer(c_int32_t) function hpcedges_reconstruct_points( &
                mesh, values, length, edges, edge_count, options &
                , function &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            real(c_double), intent(in), optional :: values(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(in), optional :: edges(*)
            integer(c_int64_t), value :: edge_count
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: function
        end function
        integer(c_int32_t) function hpcedges_reconstruct_mesh( &
                mesh, input, length, batch, options, functions &
                , capacity &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: functions(*)
            integer(c_int64_t), value :: capacity
        end function
        integer(c_int32_t) function hpcedges_function_report( &
                function, report, pieces, capacity, count &
                ) bind(c)
            import
            type(c_ptr), value :: function
            type(hpcedges_report_t), intent(inout), optional :: report
            type(hpcedges_piece_t), intent(inout), optional :: pieces(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(inout), optional :: count
        end function
        integer(c_int32_t) function hpcedges_function_evaluate( &
                function, points, output, output_length, options &
                ) bind(c)
            import
            type(c_ptr), value :: function
            type(hpcedges_points_t), intent(in), optional :: points
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_function_edges( &
                function, results, error_estimate &
                ) bind(c)
            import
            type(c_ptr), value :: function
            type(hpcedges_edges_t), intent(inout), optional :: results
            real(c_double), intent(inout), optional :: error_estimate
        end function
        integer(c_int32_t) function hpcedges_function_smallest_jump( &
                function, jump &
                ) bind(c)
            import
            type(c_ptr), value :: function
            real(c_double), intent(inout), optional :: jump
        end function
        integer(c_int32_t) function hpcedges_function_destroy( &
                function &
                ) bind(c)
            import
            type(c_ptr), value :: function
        end function
        integer(c_int32_t) function hpcedges_filter( &
                shape, coefficients, length, output, output_length, batch &
                , options &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_plan_evaluate( &
                shape, points, options, plan &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            type(hpcedges_points_t), intent(in), optional :: points
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_jump_function( &
                shape, points, options, plan &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            type(hpcedges_points_t), intent(in), optional :: points
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_tensor_jump_function( &
                shapes, grids, rank, axis, options, plan &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shapes
            type(hpcedges_points_t), intent(in), optional :: grids
            integer(c_int64_t), value :: rank
            integer(c_int64_t), value :: axis
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_coefficients( &
                form, grid, plan &
                ) bind(c)
            import
            integer(c_int64_t), value :: form
            type(hpcedges_grid_t), intent(in), optional :: grid
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_mollify( &
                grid, width, squared, options, plan &
                ) bind(c)
            import
            type(hpcedges_grid_t), intent(in), optional :: grid
            real(c_double), value :: width
            integer(c_int64_t), value :: squared
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_filter( &
                shape, options, plan &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_detect( &
                shape, options, plan &
                ) bind(c)
            import
            type(hpcedges_shape_t), intent(in), optional :: shape
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_detect_mesh( &
                mesh, options, plan &
                ) bind(c)
            import
            type(hpcedges_mesh_t), intent(in), optional :: mesh
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_detect_image( &
                image, options, plan &
                ) bind(c)
            import
            type(hpcedges_image_t), intent(in), optional :: image
            type(hpcedges_options_t), intent(in), optional :: options
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_reconstruct_image( &
                array, plan &
                ) bind(c)
            import
            type(hpcedges_array_t), intent(in), optional :: array
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_plan_flow( &
                mesh, plan &
                ) bind(c)
            import
            type(hpcedges_flow_mesh_t), intent(in), optional :: mesh
            type(c_ptr), intent(inout), optional :: plan
        end function
        integer(c_int32_t) function hpcedges_execute( &
                plan, input, length, x, point_count, output &
                , output_length, batch, options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            real(c_double), intent(in), optional :: x(*)
            integer(c_int64_t), value :: point_count
            real(c_double), intent(inout), optional :: output(*)
            integer(c_int64_t), value :: output_length
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_execute_detect( &
                plan, coefficients, length, results, batch, options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in), optional :: coefficients(*)
            integer(c_int64_t), value :: length
            type(hpcedges_edges_t), intent(inout), optional :: results
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_execute_analyze( &
                plan, input, length, report, batch, options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in), optional :: input(*)
            integer(c_int64_t), value :: length
            type(hpcedges_report_t), intent(inout), optional :: report
            type(hpcedges_batch_t), intent(in), optional :: batch
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_execute_detect_image( &
                plan, data, length, points, capacity, count &
                , options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in), optional :: data(*)
            integer(c_int64_t), value :: length
            type(hpcedges_edge_point_t), intent(inout), optional :: points(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(inout), optional :: count
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_execute_reconstruct_image( &
                plan, data, length, output, output_length, options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            type(c_ptr), value :: data
            integer(c_int64_t), value :: length
            type(c_ptr), value :: output
            integer(c_int64_t), value :: output_length
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_execute_shocks( &
                plan, flow, fronts, options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            type(hpcedges_flow_t), intent(in), optional :: flow
            type(hpcedges_fronts_t), intent(inout), optional :: fronts
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_execute_fronts( &
                plan, flow, fronts, options &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            type(hpcedges_flow_t), intent(in), optional :: flow
            type(hpcedges_fronts_t), intent(inout), optional :: fronts
            type(hpcedges_options_t), intent(in), optional :: options
        end function
        integer(c_int32_t) function hpcedges_fetch_fronts( &
                plan, fronts &
                ) bind(c)
            import
            type(c_ptr), value :: plan
            type(hpcedges_fronts_t), intent(inout), optional :: fronts
        end function
        integer(c_int32_t) function hpcedges_plan_destroy( &
                plan &
                ) bind(c)
            import
            type(c_ptr), value :: plan
        end function
        integer(c_int32_t) function hpcedges_clear_cache( &
                bytes &
                ) bind(c)
            import
            integer(c_int64_t), intent(inout), optional :: bytes
        end function
    end interface
end module hpcedges_c
