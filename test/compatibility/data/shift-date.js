// Loaded before the server: its clock runs CLOCK_SHIFT milliseconds from the real one.
const realNow = Date.now;
Date.now = () => realNow() + Number(process.env.CLOCK_SHIFT);
globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
  construct: (target, given, subclass) =>
    Reflect.construct(target, given.length ? given : [Date.now()], subclass),
});
