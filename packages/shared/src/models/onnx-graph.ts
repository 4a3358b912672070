import protobuf from "protobufjs/minimal.js";

type Data = Float32Array | Uint8Array | Int8Array | Int32Array | BigInt64Array;
type Attribute = number | number[] | { float: number };
type Fields = [field: number, value: string | number | Uint8Array][];

/** The element types, attribute types and field numbers in this file come from onnx.proto. */
const ELEMENT_TYPES: Record<string, number> = {
  Float32Array: 1,
  Uint8Array: 2,
  Int8Array: 3,
  Int32Array: 6,
  BigInt64Array: 7,
};
const ATTRIBUTE_TYPES = { float: 1, int: 2, ints: 7 };
const [IR_VERSION, OPSET] = [8, 17];
/** ONNX Runtime's contrib operators, which are in the com.microsoft domain. */
const CONTRIBUTED = new Set(["Gelu", "MatMulIntegerToFloat"]);

/** Builds an ONNX model. Methods return the name of the value that they add, for use as a later input. */
export class OnnxGraph {
  private readonly parts: Fields = [[2, "graph"]];
  private count = 0;

  input(name: string, type: "Float32Array" | "Int32Array" = "Float32Array"): string {
    this.parts.push([11, valueInfo(name, type)]);
    return name;
  }

  output(name: string, value: string): void {
    this.node("Identity", [value], name, {});
    this.parts.push([12, valueInfo(name, "Float32Array")]);
  }

  constant(data: Data, dims: readonly number[] = [data.length]): string {
    const name = `c${this.count++}`;
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    const shape = dims.map((length): Fields[number] => [1, length]);
    this.parts.push([5, encode([...shape, [2, ELEMENT_TYPES[data.constructor.name]], [8, name], [9, bytes]])]);
    return name;
  }

  scalar(value: number): string {
    return this.constant(Float32Array.of(value), []);
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  op(type: string, inputs: string[], attributes: Record<string, Attribute> = {}): string {
    const name = `v${this.count++}`;
    this.node(type, inputs, name, attributes);
    return name;
  }

  toBytes(): Uint8Array {
    const opset = (domain: string, version: number): Uint8Array =>
      encode([
        [1, domain],
        [2, version],
      ]);
    return encode([
      [1, IR_VERSION],
      [8, opset("", OPSET)],
      [8, opset("com.microsoft", 1)],
      [7, encode(this.parts)],
    ]);
  }

  private node(type: string, inputs: string[], output: string, attributes: Record<string, Attribute>): void {
    const fields: Fields = [
      ...inputs.map((input): Fields[number] => [1, input]),
      [2, output],
      [4, type],
      ...Object.entries(attributes).map((entry): Fields[number] => [5, attribute(...entry)]),
      [7, CONTRIBUTED.has(type) ? "com.microsoft" : ""],
    ];
    this.parts.push([1, encode(fields)]);
  }
}

function valueInfo(name: string, type: string): Uint8Array {
  return encode([
    [1, name],
    [2, encode([[1, encode([[1, ELEMENT_TYPES[type]]])]])],
  ]);
}

function attribute(name: string, value: Attribute): Uint8Array {
  if (typeof value === "number")
    return encode([
      [1, name],
      [20, ATTRIBUTE_TYPES.int],
      [3, value],
    ]);
  if (Array.isArray(value))
    return encode([[1, name], [20, ATTRIBUTE_TYPES.ints], ...value.map((item): Fields[number] => [8, item])]);
  const float = protobuf.Writer.create().uint32(tag(2, 5)).float(value.float).finish();
  const head = encode([
    [1, name],
    [20, ATTRIBUTE_TYPES.float],
  ]);
  return Buffer.concat([head, float]);
}

function tag(field: number, wireType: number): number {
  return (field << 3) | wireType;
}

function encode(fields: Fields): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [field, value] of fields) {
    if (typeof value === "number") writer.uint32(tag(field, 0)).int64(value);
    else if (typeof value === "string") writer.uint32(tag(field, 2)).string(value);
    else writer.uint32(tag(field, 2)).bytes(value);
  }
  return writer.finish();
}
