declare module "*.module.css" {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}

declare module "*.css";

declare module "*?raw" {
  const text: string;
  export default text;
}

declare module "typescript-library:*" {
  const text: string;
  export default text;
}
