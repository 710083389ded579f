import ts from 'typescript';
import { fieldName, objectOf, oneOf, type Shape, type Surface } from './shape';

const { TypeFlags, SymbolFlags } = ts;

/** A module's exports, and every type that can be reached from its functions and classes. */
export function sdkSurface(entry: string): Surface {
  const program = ts.createProgram([entry], { strict: true, lib: ['lib.es2018.d.ts'], types: [] });
  const checker = program.getTypeChecker();
  const shapes: Surface['shapes'] = {};
  const names = new Map<ts.Type, string>();
  const isBuiltIn = (symbol?: ts.Symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function shapeOf(type: ts.Type): Shape {
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Void)) return 'any';
    if (type.flags & TypeFlags.BooleanLike) return 'boolean';
    if (type.isStringLiteral()) return oneOf(type.value);
    if (type.isUnion()) return unionOf(type.types.filter(({ flags }) => !(flags & TypeFlags.Undefined)));
    if (checker.isArrayType(type)) return { items: shapeOf(type.getNumberIndexType()!) };
    if (!(type.flags & TypeFlags.StructuredType)) return checker.typeToString(type);
    if (!names.has(type)) {
      const name = `sdk${names.size}`;
      names.set(type, name);
      shapes[name] = structureOf(type);
    }
    return names.get(type)!;
  }

  function unionOf(types: ts.Type[]): Shape {
    const words = types.filter((type) => type.isStringLiteral()).map(({ value }) => value);
    const members = [...new Set(types.filter((type) => !type.isStringLiteral()).map(shapeOf))];
    if (words.length > 0) members.push(oneOf(...words));
    return members.length === 1 ? members[0]! : members;
  }

  function structureOf(type: ts.Type): Shape {
    const [signature] = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    if (signature) {
      const parameters = signature.parameters.map((parameter, index): [string, Shape] => {
        const isOptional = checker.isOptionalParameter(parameter.valueDeclaration as ts.ParameterDeclaration);
        return [fieldName(`argument ${index + 1}`, !isOptional), shapeOf(checker.getTypeOfSymbol(parameter))];
      });
      return { takes: objectOf(parameters), gives: shapeOf(signature.getReturnType()) };
    }

    const fields = type.getProperties().flatMap((field): [string, Shape][] => {
      if (field.name.startsWith('__@asyncIterator')) return [['for await', 'any']];
      if (isBuiltIn(field)) return [];
      const name = fieldName(field.name, !(field.flags & SymbolFlags.Optional));
      return [[name, shapeOf(checker.getTypeOfSymbol(field))]];
    });
    const [awaited, indexed] = [checker.getAwaitedType(type), type.getStringIndexType()];
    if (awaited && awaited !== type) fields.push(['await', shapeOf(awaited)]);
    if (indexed) fields.push(['any key?', shapeOf(indexed)]);
    return objectOf(fields);
  }

  const module = checker.getSymbolAtLocation(program.getSourceFile(entry)!)!;
  const exported = checker.getExportsOfModule(module).map((symbol): [string, Shape] => {
    const target = symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    // A type is compared where a function takes or gives it, since only there is its direction known.
    const isValue =
      target.flags & SymbolFlags.Value && checker.getTypeOfSymbol(module).getProperty(symbol.name);
    return [symbol.name, isValue ? shapeOf(checker.getTypeOfSymbol(target)) : 'any'];
  });
  return { parts: { SDK: objectOf(exported) }, shapes };
}
