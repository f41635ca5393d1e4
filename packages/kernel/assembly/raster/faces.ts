/**
 * A face is the set of polygons that hold a point. Crossing an edge adds its polygon to the set or takes it out,
 * so a sweep overlays every layer at once, and each pixel is counted once however many polygons hold it.
 * A polygon is known by a tag, which is odd if the pixels in it are wanted. Face 0 is the empty set.
 */
import { hashOf } from "./hash";
import { Region } from "./region";
import { addSteps, hasStepsLeft } from "./steps";

@unmanaged
export class Face {
  /** The ground area and count of the face's pixels that lie off the raster. */
  outsideArea!: f64;
  outsidePixels!: f64;
  /** The exclusive or of a 64-bit hash of each member (Zobrist hashing). */
  key!: u64;
  firstMember!: i32;
  memberCount!: i32;
  wantedMembers!: i32;
  /** The first of its spans in the window being counted, or −1. */
  firstSpan!: i32;
}
const FACE_BYTES: usize = offsetof<Face>();

const faces = new Region();
const members = new Region();
const slots = new Region();
let slotMask: u32 = 0;

export function faceAt(face: i32): Face {
  return changetype<Face>(faces.start + <usize>face * FACE_BYTES);
}

export function faceCount(): i32 {
  return <i32>(faces.used / FACE_BYTES);
}

export function faceRecords(): usize {
  return faces.start;
}

/** The address of the tags of each face's members, as i32 in ascending order. */
export function faceMembers(): usize {
  return members.start;
}

/** The slot that holds the face of this key, or else the empty one where it belongs. */
function slotOf(key: u64): usize {
  let slot = <u32>key & slotMask;
  for (; ; slot = (slot + 1) & slotMask) {
    const face = load<i32>(slots.start + slot * 4);
    if (face < 0 || faceAt(face).key == key) break;
  }
  return slots.start + slot * 4;
}

function rebuildSlots(count: u32): void {
  slotMask = count - 1;
  memory.fill(slots.reserve(count * 4), 0xff, count * 4);
  for (let face = 0; face < faceCount(); face++) store<i32>(slotOf(faceAt(face).key), face);
}

function appendFace(key: u64): Face {
  const face = changetype<Face>(faces.append(FACE_BYTES));
  memory.fill(changetype<usize>(face), 0, FACE_BYTES);
  face.key = key;
  face.firstMember = <i32>(members.used >> 2);
  face.firstSpan = -1;
  return face;
}

export function resetFaces(): void {
  faces.used = 0;
  members.used = 0;
  appendFace(0);
  rebuildSlots(1024);
}

function addFace(neighbor: i32, tag: i32, key: u64): i32 {
  addSteps(<usize>faceAt(neighbor).memberCount * 4);
  if (!hasStepsLeft()) return 0;
  const face = appendFace(key);
  const known = faceAt(neighbor);
  let isPlaced = false;
  face.wantedMembers = known.wantedMembers + (tag & 1);
  for (let i = 0; i < known.memberCount; i++) {
    const member = load<i32>(members.start + <usize>(known.firstMember + i) * 4);
    if (!isPlaced && member > tag) store<i32>(members.append(4), tag);
    if (member >= tag) isPlaced = true;
    if (member == tag) face.wantedMembers -= 2 * (tag & 1);
    else store<i32>(members.append(4), member);
  }
  if (!isPlaced) store<i32>(members.append(4), tag);
  face.memberCount = <i32>(members.used >> 2) - face.firstMember;
  const index = faceCount() - 1;
  if (<u32>index * 2 > slotMask) rebuildSlots((slotMask + 1) * 4);
  else store<i32>(slotOf(key), index);
  return index;
}

/** The face on the other side of an edge of the polygon `tag`. */
export function faceAcross(face: i32, tag: i32): i32 {
  const key = faceAt(face).key ^ hashOf(<u64>tag);
  const found = load<i32>(inline.always(slotOf(key)));
  return found >= 0 ? found : addFace(face, tag, key);
}
