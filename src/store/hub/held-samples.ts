import { DivestreamError } from "../../model/errors.js";
import { printable } from "../../model/printable.js";
import type { Deployment } from "../deployments.js";
import { type Database, sql } from "../sql.js";

/** How many of a deployment's samples this database holds. On a hub it can be fewer than the station recorded, or none. */
export function heldSamples(db: Database, deploymentId: number): number {
  const query = "SELECT seq FROM progress_rows p JOIN sample_rows s ON s.id = last_id WHERE p.deployment_id = ?";
  return sql<number>(db, query).pluck().get(deploymentId) ?? 0;
}

/** Throws if the deployment's station has sent none of its samples. */
export function requireSamples(db: Database, { id, tag, station }: Deployment): void {
  if (!station || heldSamples(db, id) > 0) return;
  throw new DivestreamError(
    `this needs samples, and ${station} has sent none of ${printable(tag, 40)}'s; run that station with --send-samples`,
  );
}
