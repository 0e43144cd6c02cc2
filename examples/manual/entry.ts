/** What the search can find. The build lists them in search.json. */
export interface Entry {
  /** Its address in the manual. */
  id: string;
  title: string;
  /** The page that has it, or the type that it is a member of. */
  place: string;
  text: string;
  /** A property or a method, which ranks below a section. */
  minor: boolean;
}
