/** The version in package.json. With a bundle's version, it is all that decides the answer to a request. */
export const RELEASE = "0.1.0";
