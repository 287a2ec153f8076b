! A first-order solver for a Mach 2 shock that runs down a channel. Every few steps it asks where the shock is.
program piston
    use hpcedges
    implicit none
    integer, parameter :: nx = 200, ny = 16, steps = 400
    real(c_double), parameter :: gamma = 1.4d0, dx = 1d0 / nx, dt = 0.15d0 * dx

    ! The density, the two momenta and the energy of each cell, with a layer of ghost cells.
    real(c_double) :: q(4, 0:nx + 1, 0:ny + 1), x(0:nx + 1), y(0:ny + 1), flux(4, 0:nx)
    type(hpcedges_flow_plan) :: plan
    type(hpcedges_flow_fronts) :: fronts
    logical, allocatable :: is_shock(:)
    integer :: i, j, step

    x = [((i - 0.5d0) * dx, i = 0, nx + 1)]
    y = [((j - 0.5d0) * dx, j = 0, ny + 1)]
    do i = 0, nx + 1
        q(:, i, :) = spread(merge(state(56d0 / 15, 1.25d0, 4.5d0), state(1.4d0, 0d0, 1d0), x(i) < 0.2d0), 2, ny + 2)
    end do

    call check(hpcedges_plan_grid(plan, [nx + 2, ny + 2], x, y, ghosts=1))
    do step = 1, steps
        do j = 0, ny + 1
            flux = reshape([(rusanov(q(:, i, j), q(:, i + 1, j)), i = 0, nx)], shape(flux))
            q(:, 1:nx, j) = q(:, 1:nx, j) - dt / dx * (flux(:, 1:) - flux(:, :nx - 1))
        end do
        if (mod(step, 100) /= 0) cycle

        call check(hpcedges_find_shocks(plan, fronts, q(1, :, :), q(4, :, :), q(2, :, :), q(3, :, :), conserved=.true.))
        is_shock = fronts%points%kind == HPCEDGES_KIND_SHOCK
        print '(a, f5.3, a, i0, a, f4.2, a, f4.2)', 't = ', step * dt, ': ', count(is_shock), ' shock points at x = ', &
            sum(fronts%points%place(1), is_shock) / count(is_shock), ', Mach ', &
            sum(fronts%points%mach, is_shock) / count(is_shock)
    end do
    call check(hpcedges_save(fronts, 'piston.vtp'))
    call hpcedges_free(plan)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status /= HPCEDGES_OK) error stop hpcedges_error_text()
    end subroutine

    function state(density, velocity, pressure)
        real(c_double), intent(in) :: density, velocity, pressure
        real(c_double) :: state(4)
        state = [density, density * velocity, 0d0, pressure / (gamma - 1) + density * velocity**2 / 2]
    end function

    function rusanov(left, right)
        real(c_double), intent(in) :: left(4), right(4)
        real(c_double) :: rusanov(4), sides(4, 2), fastest, u, p
        integer :: side
        sides = reshape([left, right], shape(sides))
        rusanov = 0
        fastest = 0
        do side = 1, 2
            u = sides(2, side) / sides(1, side)
            p = (gamma - 1) * (sides(4, side) - sum(sides(2:3, side)**2) / sides(1, side) / 2)
            rusanov = rusanov + (u * sides(:, side) + [0d0, p, 0d0, u * p]) / 2
            fastest = max(fastest, abs(u) + sqrt(gamma * p / sides(1, side)))
        end do
        rusanov = rusanov - fastest * (right - left) / 2
    end function
end program
