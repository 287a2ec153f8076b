! The Fortran module on arrays in their own order, with the errors that it must give.
program arrays
    use hpcedges
    implicit none
    integer, parameter :: nx = 40, ny = 24, nz = 10
    real(c_double), parameter :: pi = acos(-1d0)
    real(c_double) :: x(nx, ny), y(nx, ny), height(nx, ny), points(2, nx * ny)
    real(c_float) :: box(nx, ny, nz)
    integer :: quads(4, (nx - 1) * (ny - 1)), i, j, k
    type(hpcedges_flow_plan) :: plan
    type(hpcedges_flow_fronts) :: fronts
    type(hpcedges_front_t), allocatable :: edges(:)
    type(hpcedges_verdict_t) :: verdict

    call expect(hpcedges_find_edges([(merge(3d0, 1d0, i > 20), i = 1, 50)], edges, verdict=verdict) == 0, 'samples')
    call expect(size(edges) == 1 .and. abs(edges(1)%location - 20.5d0) < 1d-9 .and. verdict%is_conclusive == 1, 'edge')
    call expect(hpcedges_find_series_edges([0.5d0, (2 / pi * sin(k * pi / 2) / k, k = 1, 64)], HPCEDGES_CHEBYSHEV, &
                                           2d0, 4d0, edges) == 0, 'series')
    call expect(size(edges) == 1 .and. abs(edges(1)%location - 3) + abs(edges(1)%jump - 1) < 1d-9, 'its edge')

    box = reshape([(((merge(2, 1, j > 7), i = 1, nx), j = 1, ny), k = 1, nz)], shape(box))
    call expect(hpcedges_plan_grid(plan, shape(box)) == 0, 'a grid of indices')
    call expect(hpcedges_find_fronts(plan, fronts, box(:, ny:1:-1, :)) == 0, 'floats, backwards')
    call expect(size(fronts%points) == nx * nz .and. all(abs(fronts%points%place(2) - 17.5d0) < 1d-6), 'their front')
    call expect(all(abs(fronts%cells(1, :) - fronts%points%place(1)) + abs(fronts%cells(2, :) - 17.5d0) < 0.6d0), 'cells')
    call expect(minval(fronts%connections) == 1 .and. maxval(fronts%connections) == nx * nz, 'triangles')

    x = reshape([((i + 0.2d0 * j, i = 1, nx), j = 1, ny)], shape(x))
    y = reshape([((2d0 * j, i = 1, nx), j = 1, ny)], shape(y))
    height = tanh(x - 22.3d0)
    call expect(hpcedges_plan_grid(plan, shape(x), x, y) == 0, 'a sheared grid')
    call expect_front(hpcedges_find_fronts(plan, fronts, height), 'on it')
    call expect(hpcedges_find_fronts(plan, fronts, transpose(height)) == HPCEDGES_INVALID_ARGUMENT, 'another shape')
    call expect(hpcedges_error_text() == 'field has the shape 24 x 40, but the mesh has 40 x 24.', 'its message')
    call expect(hpcedges_find_shocks(plan, fronts, height, y, x, x) == HPCEDGES_INVALID_ARGUMENT, 'a negative density')
    call expect(index(hpcedges_error_text(), 'density') == 1, 'the library''s message')

    points = transpose(reshape([x, y], [nx * ny, 2]))
    quads = reshape([((i + (j - 1) * nx + [0, 1, nx + 1, nx], i = 1, nx - 1), j = 1, ny - 1)], shape(quads))
    call expect(hpcedges_plan_cells(plan, points, quads) == 0, 'cells')
    call expect_front(hpcedges_find_fronts(plan, fronts, [height]), 'on them')
    call hpcedges_free(plan)
    call expect(hpcedges_find_fronts(plan, fronts, [height]) /= 0, 'a plan that was freed')
    print '(a)', 'passed'

contains

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(len=*), intent(in) :: what
        if (.not. holds) error stop what // ': ' // hpcedges_error_text()
    end subroutine

    subroutine expect_front(status, what)
        integer, intent(in) :: status
        character(len=*), intent(in) :: what
        call expect(status == 0, what)
        call expect(size(fronts%points) >= ny - 2 .and. all(abs(fronts%points%place(1) - 22.3d0) < 0.2d0), what)
    end subroutine
end program
