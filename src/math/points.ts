/** Points in space, one after another in `values`. */
export interface Points {
  count: number;
  dimensions: number;
  values: Float64Array;
}
