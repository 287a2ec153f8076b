! The common calls on Fortran arrays, and through hpcedges_c all others. Each function returns a status; after any but
! HPCEDGES_OK, hpcedges_error_text() names the argument and the cause. Arrays keep their own order, sections of them are
! read without a copy, and every index counts from 1.
module hpcedges
    use hpcedges_c
    implicit none
    private :: own_error, refused, checked, field_of, field_of_doubles, field_of_floats, field_at, take, run, mesh_made
    private :: shocks_of_doubles, shocks_of_floats, fronts_of_doubles, fronts_of_floats, put_limits, analyzed

    ! A mesh with its search structure, for many snapshots. Give it to hpcedges_free in the end.
    type :: hpcedges_flow_plan
        type(c_ptr) :: handle = c_null_ptr
        integer :: dimensions = 0
        integer, allocatable :: shape(:)
    end type

    ! cells(:, k) holds the indices of the value nearest to point k, and connections(:, j) the points of a segment or a
    ! triangle. A point's own node and label count from 0, as in C.
    type :: hpcedges_flow_fronts
        type(hpcedges_front_point_t), allocatable :: points(:)
        integer, allocatable :: cells(:, :)
        integer(c_int32_t), allocatable :: connections(:, :)
    end type

    interface hpcedges_find_shocks
        module procedure shocks_of_doubles, shocks_of_floats
    end interface

    interface hpcedges_find_fronts
        module procedure fronts_of_doubles, fronts_of_floats
    end interface

    interface field_of
        module procedure field_of_doubles, field_of_floats
    end interface

    character(len=200) :: own_error = ''
    !$omp threadprivate(own_error)

contains

    function hpcedges_error_text() result(text)
        character(len=:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)
        text = trim(own_error)
        if (len(text) > 0) return
        call c_f_pointer(hpcedges_last_error(), letters, [huge(0)])
        do while (letters(len(text) + 1) /= c_null_char)
            text = text // letters(len(text) + 1)
        end do
    end function

    ! The edges of samples at x, which is 1, 2, 3, ... by default.
    integer function hpcedges_find_edges(values, edges, x, verdict, options) result(status)
        real(c_double), intent(in) :: values(:)
        type(hpcedges_front_t), allocatable, intent(out) :: edges(:)
        real(c_double), intent(in), optional :: x(:)
        type(hpcedges_verdict_t), intent(out), optional :: verdict
        type(hpcedges_options_t), intent(in), optional :: options
        real(c_double), allocatable, target :: places(:)
        integer :: i
        if (present(x)) then
            places = x
        else
            places = [(real(i, c_double), i = 1, size(values))]
        end if
        if (size(places) == 0) places = [0.0_c_double]
        status = analyzed(values, edges, verdict, options, &
                          mesh=hpcedges_mesh_t(kind=HPCEDGES_POINTS, count=size(places), x=c_loc(places)))
    end function

    ! The edges of a real series on [lower, upper]. Fourier coefficients are pairs of real and imaginary parts.
    integer function hpcedges_find_series_edges(coefficients, basis, lower, upper, edges, verdict, options) result(status)
        real(c_double), intent(in) :: coefficients(:), lower, upper
        integer, intent(in) :: basis
        type(hpcedges_front_t), allocatable, intent(out) :: edges(:)
        type(hpcedges_verdict_t), intent(out), optional :: verdict
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_shape_t) :: series
        integer(c_int64_t) :: degree
        degree = size(coefficients) / merge(2, 1, basis == HPCEDGES_FOURIER) - 1
        status = checked(hpcedges_shape_init(series, int(basis, c_int64_t), degree))
        series%lower = lower
        series%upper = upper
        if (status == HPCEDGES_OK) status = analyzed(coefficients, edges, verdict, options, series=series)
    end function

    ! A grid for arrays of this shape. Each coordinate runs along its own axis or has that shape; by default it is the
    ! index. Ghost layers on each side are read, but hold no reported point.
    integer function hpcedges_plan_grid(plan, lengths, x, y, z, periodic, ghosts) result(status)
        type(hpcedges_flow_plan), intent(inout) :: plan
        integer, intent(in) :: lengths(:)
        real(c_double), intent(in), target, optional :: x(..), y(..), z(..)
        logical, intent(in), optional :: periodic(size(lengths))
        integer, intent(in), optional :: ghosts
        type(hpcedges_flow_mesh_t) :: mesh
        real(c_double), allocatable, target :: indices(:)
        type(hpcedges_field_t) :: axes(3)
        integer :: i, d
        d = size(lengths)
        if (d < 1 .or. d > 3 .or. any(lengths < 1)) then
            status = refused('lengths must hold one to three positive numbers.')
            return
        end if
        indices = [(real(i, c_double), i = 1, maxval(lengths))]
        axes(:d) = [(hpcedges_field_t(data=c_loc(indices), length=lengths(i)), i = 1, d)]
        status = HPCEDGES_OK
        if (present(x)) call take(axes(1), field_of(x), shape(x), fitting(rank(x), 1), 'x', status)
        if (present(y)) call take(axes(2), field_of(y), shape(y), fitting(rank(y), min(2, d)), 'y', status)
        if (present(z)) call take(axes(3), field_of(z), shape(z), fitting(rank(z), d), 'z', status)
        mesh = hpcedges_flow_mesh_t(kind=HPCEDGES_FLOW_GRID, dimensions=d, x=axes(1), y=axes(2), z=axes(3))
        mesh%shape(:d) = lengths
        if (present(periodic)) mesh%periodic(:d) = merge(1, 0, periodic)
        if (present(ghosts)) mesh%ghosts_before(:d) = ghosts
        mesh%ghosts_after = mesh%ghosts_before
        if (status == HPCEDGES_OK) status = mesh_made(plan, mesh, lengths)
    contains
        function fitting(own_rank, axis) result(expected)
            integer, intent(in) :: own_rank, axis
            integer, allocatable :: expected(:)
            expected = lengths
            if (own_rank == 1) expected = [lengths(axis)]
        end function
    end function

    ! Nodes at points(:, i), and cells with the nodes cells(:, j), of which 0 is none. Without cells they are bare points.
    integer function hpcedges_plan_cells(plan, points, cells, values_in_cells) result(status)
        type(hpcedges_flow_plan), intent(inout) :: plan
        real(c_double), intent(in) :: points(:, :)
        integer, intent(in), optional :: cells(:, :)
        logical, intent(in), optional :: values_in_cells
        real(c_double), allocatable, target :: places(:, :)
        integer(c_int32_t), allocatable, target :: offsets(:), nodes(:)
        type(hpcedges_flow_mesh_t) :: mesh
        type(hpcedges_field_t) :: axes(3)
        integer :: i, d, values
        d = size(points, 1)
        values = size(points, 2)
        if (d < 1 .or. d > 3 .or. values < 1) then
            status = refused('points must have a column of one to three coordinates for each node.')
            return
        end if
        places = transpose(points)
        axes(:d) = [(hpcedges_field_t(data=c_loc(places(1, i)), length=values), i = 1, d)]
        mesh = hpcedges_flow_mesh_t(kind=HPCEDGES_FLOW_POINTS, dimensions=d, x=axes(1), y=axes(2), z=axes(3))
        if (present(cells)) then
            nodes = [pack(cells, cells /= 0) - 1, 0]
            allocate (offsets(size(cells, 2) + 1), source=0)
            do i = 1, size(cells, 2)
                offsets(i + 1) = offsets(i) + count(cells(:, i) /= 0)
            end do
            mesh%kind = HPCEDGES_FLOW_NODES
            if (present(values_in_cells)) mesh%kind = merge(HPCEDGES_FLOW_CELLS, HPCEDGES_FLOW_NODES, values_in_cells)
            if (mesh%kind == HPCEDGES_FLOW_CELLS) values = size(cells, 2)
            mesh%cell_count = size(cells, 2)
            mesh%offsets = c_loc(offsets)
            mesh%nodes = c_loc(nodes)
        end if
        status = mesh_made(plan, mesh, [values])
    end function

    subroutine hpcedges_free(plan)
        type(hpcedges_flow_plan), intent(inout) :: plan
        integer :: status
        if (c_associated(plan%handle)) status = hpcedges_plan_destroy(plan%handle)
        plan%handle = c_null_ptr
    end subroutine

    ! Writes a .vtp file for ParaView.
    integer function hpcedges_save(fronts, path) result(status)
        type(hpcedges_flow_fronts), intent(in), target :: fronts
        character(len=*), intent(in) :: path
        integer(c_int32_t), allocatable, target :: connections(:)
        type(hpcedges_fronts_t) :: buffers
        if (.not. allocated(fronts%points)) then
            status = refused('fronts holds no result yet.')
            return
        end if
        allocate (connections, source=[reshape(fronts%connections, [size(fronts%connections)]) - 1, 0])
        buffers%dimensions = size(fronts%connections, 1)
        buffers%count = size(fronts%points)
        buffers%capacity = buffers%count
        buffers%connection_count = size(fronts%connections)
        buffers%connection_capacity = buffers%connection_count
        buffers%connections = c_loc(connections)
        if (buffers%count > 0) buffers%points = c_loc(fronts%points)
        status = checked(hpcedges_save_fronts(buffers, trim(path) // c_null_char))
    end function

    ! With conserved, u, v and w are the momentum and the pressure is the total energy.
    integer function shocks_of_doubles(plan, fronts, density, pressure, u, v, w, gamma, conserved, min_mach, min_jump, &
                                       max_width, options) result(status)
        type(hpcedges_flow_plan), intent(in) :: plan
        type(hpcedges_flow_fronts), intent(inout) :: fronts
        real(c_double), intent(in), target :: density(..), pressure(..), u(..)
        real(c_double), intent(in), target, optional :: v(..), w(..)
        real(c_double), intent(in), optional :: gamma, min_mach, min_jump, max_width
        logical, intent(in), optional :: conserved
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_flow_t) :: flow
        call put_limits(plan, flow, status, gamma, conserved, min_mach, min_jump, max_width)
        if (status /= HPCEDGES_OK) return
        call take(flow%density, field_of(density), shape(density), plan%shape, 'density', status)
        call take(flow%pressure, field_of(pressure), shape(pressure), plan%shape, 'pressure', status)
        call take(flow%velocity_x, field_of(u), shape(u), plan%shape, 'u', status)
        if (present(v)) call take(flow%velocity_y, field_of(v), shape(v), plan%shape, 'v', status)
        if (present(w)) call take(flow%velocity_z, field_of(w), shape(w), plan%shape, 'w', status)
        if (status == HPCEDGES_OK) status = run(plan, flow, .true., fronts, options)
    end function

    integer function shocks_of_floats(plan, fronts, density, pressure, u, v, w, gamma, conserved, min_mach, min_jump, &
                                       max_width, options) result(status)
        type(hpcedges_flow_plan), intent(in) :: plan
        type(hpcedges_flow_fronts), intent(inout) :: fronts
        real(c_float), intent(in), target :: density(..), pressure(..), u(..)
        real(c_float), intent(in), target, optional :: v(..), w(..)
        real(c_double), intent(in), optional :: gamma, min_mach, min_jump, max_width
        logical, intent(in), optional :: conserved
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_flow_t) :: flow
        call put_limits(plan, flow, status, gamma, conserved, min_mach, min_jump, max_width)
        if (status /= HPCEDGES_OK) return
        call take(flow%density, field_of(density), shape(density), plan%shape, 'density', status)
        call take(flow%pressure, field_of(pressure), shape(pressure), plan%shape, 'pressure', status)
        call take(flow%velocity_x, field_of(u), shape(u), plan%shape, 'u', status)
        if (present(v)) call take(flow%velocity_y, field_of(v), shape(v), plan%shape, 'v', status)
        if (present(w)) call take(flow%velocity_z, field_of(w), shape(w), plan%shape, 'w', status)
        if (status == HPCEDGES_OK) status = run(plan, flow, .true., fronts, options)
    end function

    integer function fronts_of_doubles(plan, fronts, field, min_jump, max_width, options) result(status)
        type(hpcedges_flow_plan), intent(in) :: plan
        type(hpcedges_flow_fronts), intent(inout) :: fronts
        real(c_double), intent(in), target :: field(..)
        real(c_double), intent(in), optional :: min_jump, max_width
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_flow_t) :: flow
        call put_limits(plan, flow, status, min_jump=min_jump, max_width=max_width)
        if (status == HPCEDGES_OK) call take(flow%density, field_of(field), shape(field), plan%shape, 'field', status)
        if (status == HPCEDGES_OK) status = run(plan, flow, .false., fronts, options)
    end function

    integer function fronts_of_floats(plan, fronts, field, min_jump, max_width, options) result(status)
        type(hpcedges_flow_plan), intent(in) :: plan
        type(hpcedges_flow_fronts), intent(inout) :: fronts
        real(c_float), intent(in), target :: field(..)
        real(c_double), intent(in), optional :: min_jump, max_width
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_flow_t) :: flow
        call put_limits(plan, flow, status, min_jump=min_jump, max_width=max_width)
        if (status == HPCEDGES_OK) call take(flow%density, field_of(field), shape(field), plan%shape, 'field', status)
        if (status == HPCEDGES_OK) status = run(plan, flow, .false., fronts, options)
    end function

    type(hpcedges_field_t) function field_of_doubles(a) result(field)
        real(c_double), intent(in), target :: a(..)
        integer :: f(3), s(3)
        if (size(a) == 0 .or. rank(a) > 3) return

        ! The first index along each axis, which gfortran makes 0 for an expression, and the step to the second.
        s(:rank(a)) = min(shape(a), 2) - 1
        select rank (a)
        rank (1)
            f(:1) = lbound(a)
            field = field_at(shape(a), c_loc(a(f(1))), [c_loc(a(f(1) + s(1)))], storage_size(a) / 8)
        rank (2)
            f(:2) = lbound(a)
            field = field_at(shape(a), c_loc(a(f(1), f(2))), &
                             [c_loc(a(f(1) + s(1), f(2))), c_loc(a(f(1), f(2) + s(2)))], storage_size(a) / 8)
        rank (3)
            f = lbound(a)
            field = field_at(shape(a), c_loc(a(f(1), f(2), f(3))), &
                             [c_loc(a(f(1) + s(1), f(2), f(3))), c_loc(a(f(1), f(2) + s(2), f(3))), &
                              c_loc(a(f(1), f(2), f(3) + s(3)))], storage_size(a) / 8)
        end select
    end function

    type(hpcedges_field_t) function field_of_floats(a) result(field)
        real(c_float), intent(in), target :: a(..)
        integer :: f(3), s(3)
        if (size(a) == 0 .or. rank(a) > 3) return

        ! The first index along each axis, which gfortran makes 0 for an expression, and the step to the second.
        s(:rank(a)) = min(shape(a), 2) - 1
        select rank (a)
        rank (1)
            f(:1) = lbound(a)
            field = field_at(shape(a), c_loc(a(f(1))), [c_loc(a(f(1) + s(1)))], storage_size(a) / 8)
        rank (2)
            f(:2) = lbound(a)
            field = field_at(shape(a), c_loc(a(f(1), f(2))), &
                             [c_loc(a(f(1) + s(1), f(2))), c_loc(a(f(1), f(2) + s(2)))], storage_size(a) / 8)
        rank (3)
            f = lbound(a)
            field = field_at(shape(a), c_loc(a(f(1), f(2), f(3))), &
                             [c_loc(a(f(1) + s(1), f(2), f(3))), c_loc(a(f(1), f(2) + s(2), f(3))), &
                              c_loc(a(f(1), f(2), f(3) + s(3)))], storage_size(a) / 8)
        end select
    end function

    ! The addresses of the first value and of its neighbour along each axis give the strides.
    type(hpcedges_field_t) function field_at(lengths, first, neighbours, bytes) result(field)
        integer, intent(in) :: lengths(:), bytes
        type(c_ptr), intent(in) :: first, neighbours(:)
        integer(c_intptr_t) :: start
        integer(c_int64_t) :: reach(size(lengths))
        integer :: i
        start = transfer(first, start)
        field%strides(:size(lengths)) = [((transfer(neighbours(i), start) - start) / bytes, i = 1, size(lengths))]
        reach = field%strides(:size(lengths)) * (lengths - 1)
        field%origin = -sum(min(reach, 0_c_int64_t))
        field%length = sum(abs(reach)) + 1
        field%data = transfer(start - field%origin * bytes, first)
        field%is_float = merge(1, 0, bytes == 4)
        field%is_strided = 1
    end function

    subroutine take(place, field, own, expected, name, status)
        type(hpcedges_field_t), intent(out) :: place
        type(hpcedges_field_t), intent(in) :: field
        integer, intent(in) :: own(:), expected(:)
        character(len=*), intent(in) :: name
        integer, intent(inout) :: status
        character(len=80) :: shapes(2)
        place = field
        if (size(own) == size(expected)) then
            if (all(own == expected)) return
        end if
        write (shapes(1), '(*(i0, :, " x "))') own(:min(size(own), 5))
        write (shapes(2), '(*(i0, :, " x "))') expected
        status = refused(name // ' has the shape ' // trim(shapes(1)) // ', but the mesh has ' // trim(shapes(2)) // '.')
    end subroutine

    subroutine put_limits(plan, flow, status, gamma, conserved, min_mach, min_jump, max_width)
        type(hpcedges_flow_plan), intent(in) :: plan
        type(hpcedges_flow_t), intent(inout) :: flow
        integer, intent(out) :: status
        real(c_double), intent(in), optional :: gamma, min_mach, min_jump, max_width
        logical, intent(in), optional :: conserved
        status = HPCEDGES_OK
        if (.not. c_associated(plan%handle)) status = refused('plan was not made, or was freed.')
        if (present(gamma)) flow%gamma = gamma
        if (present(conserved)) flow%is_conserved = merge(1, 0, conserved)
        if (present(min_mach)) flow%min_mach = min_mach
        if (present(min_jump)) flow%min_jump = min_jump
        if (present(max_width)) flow%max_width = max_width
    end subroutine

    integer function mesh_made(plan, mesh, lengths) result(status)
        type(hpcedges_flow_plan), intent(inout) :: plan
        type(hpcedges_flow_mesh_t), intent(in) :: mesh
        integer, intent(in) :: lengths(:)
        call hpcedges_free(plan)
        status = checked(hpcedges_plan_flow(mesh, plan%handle))
        plan%dimensions = int(mesh%dimensions)
        plan%shape = lengths
    end function

    integer function run(plan, flow, is_gas, fronts, options) result(status)
        type(hpcedges_flow_plan), intent(in) :: plan
        type(hpcedges_flow_t), intent(in) :: flow
        logical, intent(in) :: is_gas
        type(hpcedges_flow_fronts), intent(inout), target :: fronts
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_fronts_t) :: buffers
        integer :: axis
        if (is_gas) then
            status = checked(hpcedges_execute_shocks(plan%handle, flow, buffers, options))
        else
            status = checked(hpcedges_execute_fronts(plan%handle, flow, buffers, options))
        end if
        if (status /= HPCEDGES_OK .and. status /= HPCEDGES_BUFFER_TOO_SMALL) return
        if (allocated(fronts%points)) deallocate (fronts%points, fronts%cells, fronts%connections)
        allocate (fronts%points(buffers%count), fronts%cells(size(plan%shape), buffers%count))
        allocate (fronts%connections(plan%dimensions, buffers%connection_count / plan%dimensions))
        buffers%capacity = buffers%count
        buffers%connection_capacity = buffers%connection_count
        if (buffers%count > 0) buffers%points = c_loc(fronts%points)
        if (buffers%connection_count > 0) buffers%connections = c_loc(fronts%connections)
        status = checked(hpcedges_fetch_fronts(plan%handle, buffers))
        fronts%connections = fronts%connections + 1
        do axis = 1, size(plan%shape)
            fronts%cells(axis, :) = mod(fronts%points%node / product(plan%shape(axis + 1:)), plan%shape(axis)) + 1
        end do
    end function

    integer function analyzed(values, edges, verdict, options, series, mesh) result(status)
        real(c_double), intent(in) :: values(:)
        type(hpcedges_front_t), allocatable, intent(out) :: edges(:)
        type(hpcedges_verdict_t), intent(out), optional :: verdict
        type(hpcedges_options_t), intent(in), optional :: options
        type(hpcedges_shape_t), intent(in), optional :: series
        type(hpcedges_mesh_t), intent(in), optional :: mesh
        integer, parameter :: usual_room = 1024
        type(hpcedges_front_t), allocatable, target :: room(:)
        type(hpcedges_verdict_t), target :: own
        type(hpcedges_report_t) :: report
        integer(c_int64_t) :: length
        length = size(values)
        report%count = usual_room
        status = HPCEDGES_BUFFER_TOO_SMALL
        do while (status == HPCEDGES_BUFFER_TOO_SMALL .and. report%count > report%capacity)
            if (allocated(room)) deallocate (room)
            allocate (room(report%count))
            report = hpcedges_report_t(fronts=c_loc(room), capacity=size(room), verdicts=c_loc(own))
            if (present(mesh)) status = checked(hpcedges_analyze_mesh(mesh, values, length, report, options=options))
            if (present(series)) status = checked(hpcedges_analyze(series, values, length, report, options=options))
        end do
        edges = room(:merge(report%count, 0_c_int64_t, status == HPCEDGES_OK))
        if (present(verdict)) verdict = own
    end function

    integer function checked(status)
        integer(c_int32_t), intent(in) :: status
        own_error = ''
        checked = status
    end function

    integer function refused(message)
        character(len=*), intent(in) :: message
        own_error = message
        refused = HPCEDGES_INVALID_ARGUMENT
    end function
end module hpcedges
