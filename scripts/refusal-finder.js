// Finds the calls of `reject` that a piece of the rules can reach. Rules return their refusals, so it follows only the
// functions whose result can be one. It does not know which branches can be taken, so it may find too many.
const ts = require('typescript');

/** @typedef {readonly (string | undefined)[]} Texts What an expression may be. `undefined` is a text that only a run shows. */
/** @typedef {ReadonlyMap<ts.Node, Texts>} Given What the calls that led here gave for each parameter. */
/** @typedef {[code: string, rule: string | undefined]} Refusal */

class RefusalFinder {
  /** @param {ts.Program} program */
  constructor(program) {
    this.checker = program.getTypeChecker();
    /** @type {Map<string, ts.ObjectLiteralElementLike[]>} The members of all the rules' object literals, by name. */
    this.members = new Map();
    /** @param {ts.Node} node */
    const visit = (node) => {
      for (const member of ts.isObjectLiteralExpression(node) ? node.properties : []) {
        const name = member.name && ts.isIdentifier(member.name) ? member.name.text : '';
        (this.members.get(name) ?? this.members.set(name, []).get(name))?.push(member);
      }
      ts.forEachChild(node, visit);
    };
    program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.includes('libs/clearing/'))
      .forEach(visit);
  }

  /** For a member of an interface, such as `ProductLine`, all that fill it. @param {ts.Node} node @returns {ts.Node[]} */
  implementationsOf(node) {
    if (node.getSourceFile().fileName.includes('libs/kernel/')) return [];
    if (!ts.isTypeElement(node)) return [node];
    const name = node.name?.getText() ?? '';
    return (this.members.get(name) ?? []).filter((member) => {
      const object = /** @type {ts.ObjectLiteralExpression} */ (member.parent);
      const wanted = this.checker.getContextualType(object)?.getNonNullableType().getProperty(name);
      // What is written inside a command's definition belongs to that command alone.
      const isOwn = ts.findAncestor(
        member,
        (each) => ts.isVariableDeclaration(each) && this.isCommand(each.name),
      );
      // An object whose type is inferred may turn out to fill any member of that name.
      const filled = wanted?.declarations?.filter(ts.isTypeElement) ?? [];
      return !isOwn && (filled.length === 0 || filled.includes(node));
    });
  }

  /** @param {ts.Node} name */
  isCommand(name) {
    const isConstant = ts.isIdentifier(name) && this.declarationsOf(name).some(isTopLevel);
    return isConstant && this.checker.getTypeAtLocation(name).getSymbol()?.name === 'CommandDefinition';
  }

  /** @param {ts.Type} type @returns {boolean} */
  canRefuse(type) {
    if (type.isUnion()) return type.types.some((each) => this.canRefuse(each));
    const results = type.getCallSignatures().map((signature) => signature.getReturnType());
    const item = this.checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    return (
      ['Rejection', 'CommandDefinition'].includes(type.getSymbol()?.name ?? '') ||
      [...results, item].some((each) => each && each !== type && this.canRefuse(each))
    );
  }

  /** @param {ts.Identifier} name @returns {readonly ts.Node[]} */
  declarationsOf(name) {
    const { checker } = this;
    const { parent } = name;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)
        ? checker.getTypeAtLocation(parent.parent).getProperty(name.text)
        : checker.getSymbolAtLocation(name);
    const isImport = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return (isImport ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
  }

  /** @param {ts.Node | undefined} node @param {Given} given @returns {Texts} */
  textsOf(node, given) {
    if (!node) return [undefined];
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].flatMap((each) => this.textsOf(each, given));
    const [declaration] = ts.isIdentifier(node) ? this.declarationsOf(node) : [];
    if (declaration && ts.isVariableDeclaration(declaration))
      return this.textsOf(declaration.initializer, given);
    const type = this.checker.getTypeAtLocation(node);
    const byType = (type.isUnion() ? type.types : [type]).map((each) =>
      each.isStringLiteral() ? each.value : undefined,
    );
    return (declaration && given.get(declaration)) ?? byType;
  }

  /** @param {ts.Node} callee @param {ts.Node} call @param {Given} given @returns {Given} */
  givenTo(callee, call, given) {
    const body = ts.isVariableDeclaration(callee) ? callee.initializer : callee;
    const passed = new Map(isTopLevel(callee) ? [] : given);
    if (ts.isCallExpression(call) && ts.isFunctionLike(body))
      body.parameters.forEach((parameter, index) =>
        passed.set(parameter, this.textsOf(call.arguments[index] ?? parameter.initializer, given)),
      );
    return passed;
  }

  /** @param {ts.Node} start @returns {Refusal[]} */
  refusalsFrom(start) {
    /** @type {Refusal[]} */
    const found = [];
    const followed = new Set();

    /** @param {ts.Identifier} name @param {Given} given */
    const follow = (name, given) => {
      const call = ts.isCallExpression(name.parent) && name.parent.expression === name ? name.parent : name;
      if (name.text === 'reject' && ts.isCallExpression(call)) {
        const [codes = [], rules = []] = call.arguments.slice(0, 2).map((each) => this.textsOf(each, given));
        for (const code of codes) {
          if (!code) throw new Error(`A refusal's code must be written out: ${call.getText()}`);
          for (const rule of rules) found.push([code, rule]);
        }
      } else if (this.canRefuse(this.checker.getTypeAtLocation(name))) {
        for (const each of this.declarationsOf(name).flatMap((one) => this.implementationsOf(one))) {
          const passed = this.givenTo(each, call, given);
          const key = JSON.stringify([each.getSourceFile().fileName, each.pos, ...passed.values()]);
          if (followed.has(key) || !isCode(each)) continue;
          followed.add(key);
          enter(each, passed);
        }
      }
    };
    /** @param {ts.Node} declaration @param {Given} given */
    const enter = (declaration, given) => ts.forEachChild(declaration, (child) => visit(child, given));
    /** @param {ts.Node} node @param {Given} given */
    const visit = (node, given) => {
      // A stage cannot refuse, and a named function counts only where it is used.
      const isStages = ts.isPropertyAssignment(node) && node.name.getText() === 'stages';
      if (isStages || ts.isTypeNode(node) || isNamedFunction(node)) return;
      if (!ts.isIdentifier(node)) enter(node, given);
      else if (!isOwnName(node)) follow(node, given);
    };

    enter(start, new Map());
    return found;
  }
}

/** @param {ts.Node} node */
const isTopLevel = (node) =>
  ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : node.parent);

/** @param {ts.Node} node */
const isNamedFunction = (node) =>
  ts.isFunctionDeclaration(node) || (ts.isVariableDeclaration(node) && ts.isFunctionLike(node.initializer));

/** Any other declaration is a local value, which is read where it stands. @param {ts.Node} node */
const isCode = (node) =>
  isNamedFunction(node) || isTopLevel(node) || ts.isObjectLiteralElement(node) || ts.isClassElement(node);

/** @param {ts.Identifier} name */
const isOwnName = ({ parent, pos }) =>
  (ts.isFunctionLike(parent) || ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent)) &&
  parent.name?.pos === pos;

module.exports = { RefusalFinder };
