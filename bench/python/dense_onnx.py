"""Writes a scaled two-class network as ONNX, in doubles. The numbers are the field numbers of onnx.proto."""

import numpy as np

DOUBLE, INT_ATTRIBUTE = 11, 2


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def message(*fields):
    """Each field is its number and a whole number, a text or bytes."""
    parts = []
    for number, value in fields:
        if isinstance(value, int):
            parts += [varint(number << 3), varint(value)]
        else:
            data = value.encode() if isinstance(value, str) else value
            parts += [varint(number << 3 | 2), varint(len(data)), data]
    return b"".join(parts)


def table(name, width):
    shape = message((1, message((2, "rows"))), (1, message((1, width))))
    return message((1, name), (2, message((1, message((1, DOUBLE), (2, shape))))))


def to_onnx(names, scaler, weights, biases):
    """`weights` and `biases` have an array for each layer. All but the last are followed by a ReLU."""
    graph = []

    def constant(values):
        name, array = f"constant{len(graph)}", np.asarray(values, "<f8")
        dims = [(1, size) for size in array.shape]
        graph.append((5, message(*dims, (2, DOUBLE), (8, name), (9, array.tobytes()))))
        return name

    def node(operator, *inputs):
        name = f"value{len(graph)}"
        axis = [(5, message((1, "axis"), (3, 1), (20, INT_ATTRIBUTE)))] if operator == "Concat" else []
        graph.append((1, message(*[(1, given) for given in inputs], (2, name), (4, operator), *axis)))
        return name

    value = node("Div", node("Sub", node("Concat", *names), constant(scaler.mean_)), constant(scaler.scale_))
    for layer, (matrix, bias) in enumerate(zip(weights, biases), 1):
        value = node("Add", node("MatMul", value, constant(matrix)), constant(bias))
        value = node("Relu" if layer < len(weights) else "Sigmoid", value)
    output = node("Concat", node("Sub", constant([1]), value), value)
    graph += [(2, "classifier"), *[(11, table(name, 1)) for name in names], (12, table(output, 2))]
    return message((1, 8), (7, message(*graph)), (8, message((2, 17))))
