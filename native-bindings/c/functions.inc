/* Generated from hpcedges.h by `./build.sh bindings`. Do not edit.
 * FORWARD(name, handle, parameters, arguments) */
FORWARD(simd_level, NULL,
    (const char **level),
    (level))
FORWARD(options_init, NULL,
    (hpcedges_options *options, int64_t size),
    (options, size))
FORWARD(options_check, NULL,
    (const hpcedges_options *options),
    (options))
FORWARD(shape_init, NULL,
    (hpcedges_shape *shape, int64_t basis, int64_t degree),
    (shape, basis, degree))
FORWARD(shape_length, NULL,
    (const hpcedges_shape *shape, int64_t *length),
    (shape, length))
FORWARD(coefficients_check, NULL,
    (const hpcedges_shape *shape, const double *coefficients, int64_t length, const hpcedges_batch *batch),
    (shape, coefficients, length, batch))
FORWARD(samples_check, NULL,
    (const hpcedges_shape *shape, const double *values, int64_t length, const hpcedges_batch *batch),
    (shape, values, length, batch))
FORWARD(grid_points, NULL,
    (const hpcedges_grid *grid, double *output, int64_t output_length),
    (grid, output, output_length))
FORWARD(input_shape, NULL,
    (int64_t form, const hpcedges_grid *grid, hpcedges_shape *shape),
    (form, grid, shape))
FORWARD(coefficients, NULL,
    (int64_t form, const hpcedges_grid *grid, const double *input, int64_t length, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (form, grid, input, length, output, output_length, batch, options))
FORWARD(evaluate, NULL,
    (const hpcedges_shape *shape, const double *coefficients, int64_t length, const hpcedges_points *points, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (shape, coefficients, length, points, output, output_length, batch, options))
FORWARD(mesh_check, NULL,
    (const hpcedges_mesh *mesh, const double *input, int64_t length, const hpcedges_batch *batch),
    (mesh, input, length, batch))
FORWARD(mesh_coefficients, NULL,
    (const hpcedges_mesh *mesh, int64_t nodes, const double *values, int64_t length, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (mesh, nodes, values, length, output, output_length, batch, options))
FORWARD(mesh_evaluate, NULL,
    (const hpcedges_mesh *mesh, const double *coefficients, int64_t length, const hpcedges_points *points, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (mesh, coefficients, length, points, output, output_length, batch, options))
FORWARD(jump_function, NULL,
    (const hpcedges_shape *shape, const double *coefficients, int64_t length, const hpcedges_points *points, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (shape, coefficients, length, points, output, output_length, batch, options))
FORWARD(tensor_jump_function, NULL,
    (const hpcedges_shape *shapes, const hpcedges_points *grids, int64_t rank, int64_t axis, const double *coefficients, int64_t length, double *output, int64_t output_length, const hpcedges_options *options),
    (shapes, grids, rank, axis, coefficients, length, output, output_length, options))
FORWARD(mollify, NULL,
    (const hpcedges_grid *grid, double width, int64_t squared, const double *values, int64_t length, const hpcedges_points *points, double *output, int64_t output_length, const hpcedges_options *options),
    (grid, width, squared, values, length, points, output, output_length, options))
FORWARD(detect, NULL,
    (const hpcedges_shape *shape, const double *coefficients, int64_t length, hpcedges_edges *results, const hpcedges_batch *batch, const hpcedges_options *options),
    (shape, coefficients, length, results, batch, options))
FORWARD(analyze, NULL,
    (const hpcedges_shape *shape, const double *input, int64_t length, hpcedges_report *report, const hpcedges_batch *batch, const hpcedges_options *options),
    (shape, input, length, report, batch, options))
FORWARD(analyze_mesh, NULL,
    (const hpcedges_mesh *mesh, const double *input, int64_t length, hpcedges_report *report, const hpcedges_batch *batch, const hpcedges_options *options),
    (mesh, input, length, report, batch, options))
FORWARD(doubt_text, NULL,
    (int64_t doubt, const char **text),
    (doubt, text))
FORWARD(outcome_text, NULL,
    (int64_t outcome, const char **text),
    (outcome, text))
FORWARD(detect_image, NULL,
    (const hpcedges_image *image, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity, int64_t *count, const hpcedges_options *options),
    (image, data, length, points, capacity, count, options))
FORWARD(detect_image_array, NULL,
    (const hpcedges_image *image, const int64_t *shape, int64_t rank, int64_t row_axis, int64_t column_axis, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity, int64_t *count, const hpcedges_options *options),
    (image, shape, rank, row_axis, column_axis, data, length, points, capacity, count, options))
FORWARD(detect_shocks, NULL,
    (const hpcedges_flow_mesh *mesh, const hpcedges_flow *flow, hpcedges_fronts *fronts, const hpcedges_options *options),
    (mesh, flow, fronts, options))
FORWARD(detect_fronts, NULL,
    (const hpcedges_flow_mesh *mesh, const hpcedges_flow *flow, hpcedges_fronts *fronts, const hpcedges_options *options),
    (mesh, flow, fronts, options))
FORWARD(save_fronts, NULL,
    (const hpcedges_fronts *fronts, const char *path),
    (fronts, path))
FORWARD(reconstruct_image, NULL,
    (const hpcedges_array *array, const void *data, int64_t length, void *output, int64_t output_length, const hpcedges_options *options),
    (array, data, length, output, output_length, options))
FORWARD(survey_band, NULL,
    (const hpcedges_array *array, const void *data, int64_t length, double *evidence, int64_t evidence_length, hpcedges_band *band, const hpcedges_options *options),
    (array, data, length, evidence, evidence_length, band, options))
FORWARD(reconstruct, NULL,
    (const hpcedges_shape *shape, const double *coefficients, int64_t length, const double *edges, int64_t edge_count, const hpcedges_options *options, hpcedges_function **function),
    (shape, coefficients, length, edges, edge_count, options, function))
FORWARD(reconstruct_batch, NULL,
    (const hpcedges_shape *shape, const double *input, int64_t length, const hpcedges_batch *batch, const hpcedges_options *options, hpcedges_function **functions, int64_t capacity),
    (shape, input, length, batch, options, functions, capacity))
FORWARD(reconstruct_points, NULL,
    (const hpcedges_mesh *mesh, const double *values, int64_t length, const double *edges, int64_t edge_count, const hpcedges_options *options, hpcedges_function **function),
    (mesh, values, length, edges, edge_count, options, function))
FORWARD(reconstruct_mesh, NULL,
    (const hpcedges_mesh *mesh, const double *input, int64_t length, const hpcedges_batch *batch, const hpcedges_options *options, hpcedges_function **functions, int64_t capacity),
    (mesh, input, length, batch, options, functions, capacity))
FORWARD(function_report, function,
    (hpcedges_function *function, hpcedges_report *report, hpcedges_piece *pieces, int64_t capacity, int64_t *count),
    (function, report, pieces, capacity, count))
FORWARD(function_evaluate, function,
    (hpcedges_function *function, const hpcedges_points *points, double *output, int64_t output_length, const hpcedges_options *options),
    (function, points, output, output_length, options))
FORWARD(function_edges, function,
    (hpcedges_function *function, hpcedges_edges *results, double *error_estimate),
    (function, results, error_estimate))
FORWARD(function_smallest_jump, function,
    (hpcedges_function *function, double *jump),
    (function, jump))
FORWARD(function_destroy, function,
    (hpcedges_function *function),
    (function))
FORWARD(filter, NULL,
    (const hpcedges_shape *shape, const double *coefficients, int64_t length, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (shape, coefficients, length, output, output_length, batch, options))
FORWARD(plan_evaluate, NULL,
    (const hpcedges_shape *shape, const hpcedges_points *points, const hpcedges_options *options, hpcedges_plan **plan),
    (shape, points, options, plan))
FORWARD(plan_jump_function, NULL,
    (const hpcedges_shape *shape, const hpcedges_points *points, const hpcedges_options *options, hpcedges_plan **plan),
    (shape, points, options, plan))
FORWARD(plan_tensor_jump_function, NULL,
    (const hpcedges_shape *shapes, const hpcedges_points *grids, int64_t rank, int64_t axis, const hpcedges_options *options, hpcedges_plan **plan),
    (shapes, grids, rank, axis, options, plan))
FORWARD(plan_coefficients, NULL,
    (int64_t form, const hpcedges_grid *grid, hpcedges_plan **plan),
    (form, grid, plan))
FORWARD(plan_mollify, NULL,
    (const hpcedges_grid *grid, double width, int64_t squared, const hpcedges_options *options, hpcedges_plan **plan),
    (grid, width, squared, options, plan))
FORWARD(plan_filter, NULL,
    (const hpcedges_shape *shape, const hpcedges_options *options, hpcedges_plan **plan),
    (shape, options, plan))
FORWARD(plan_detect, NULL,
    (const hpcedges_shape *shape, const hpcedges_options *options, hpcedges_plan **plan),
    (shape, options, plan))
FORWARD(plan_detect_mesh, NULL,
    (const hpcedges_mesh *mesh, const hpcedges_options *options, hpcedges_plan **plan),
    (mesh, options, plan))
FORWARD(plan_detect_image, NULL,
    (const hpcedges_image *image, const hpcedges_options *options, hpcedges_plan **plan),
    (image, options, plan))
FORWARD(plan_reconstruct_image, NULL,
    (const hpcedges_array *array, hpcedges_plan **plan),
    (array, plan))
FORWARD(plan_flow, NULL,
    (const hpcedges_flow_mesh *mesh, hpcedges_plan **plan),
    (mesh, plan))
FORWARD(execute, plan,
    (hpcedges_plan *plan, const double *input, int64_t length, const double *x, int64_t point_count, double *output, int64_t output_length, const hpcedges_batch *batch, const hpcedges_options *options),
    (plan, input, length, x, point_count, output, output_length, batch, options))
FORWARD(execute_detect, plan,
    (hpcedges_plan *plan, const double *coefficients, int64_t length, hpcedges_edges *results, const hpcedges_batch *batch, const hpcedges_options *options),
    (plan, coefficients, length, results, batch, options))
FORWARD(execute_analyze, plan,
    (hpcedges_plan *plan, const double *input, int64_t length, hpcedges_report *report, const hpcedges_batch *batch, const hpcedges_options *options),
    (plan, input, length, report, batch, options))
FORWARD(execute_detect_image, plan,
    (hpcedges_plan *plan, const double *data, int64_t length, hpcedges_edge_point *points, int64_t capacity, int64_t *count, const hpcedges_options *options),
    (plan, data, length, points, capacity, count, options))
FORWARD(execute_reconstruct_image, plan,
    (hpcedges_plan *plan, const void *data, int64_t length, void *output, int64_t output_length, const hpcedges_options *options),
    (plan, data, length, output, output_length, options))
FORWARD(execute_shocks, plan,
    (hpcedges_plan *plan, const hpcedges_flow *flow, hpcedges_fronts *fronts, const hpcedges_options *options),
    (plan, flow, fronts, options))
FORWARD(execute_fronts, plan,
    (hpcedges_plan *plan, const hpcedges_flow *flow, hpcedges_fronts *fronts, const hpcedges_options *options),
    (plan, flow, fronts, options))
FORWARD(fetch_fronts, plan,
    (hpcedges_plan *plan, hpcedges_fronts *fronts),
    (plan, fronts))
FORWARD(plan_destroy, plan,
    (hpcedges_plan *plan),
    (plan))
FORWARD(clear_cache, NULL,
    (int64_t *bytes),
    (bytes))
