export { endOfGeometry, endOfPolygon, type Lifted, liftCoordinates, liftedKey } from "./lift.ts";
