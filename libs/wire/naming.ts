/** The properties by which a person would know a record, the likeliest first. */
export const NAMING_PROPERTIES = ['name', 'title', 'label', 'displayName', 'fullName', 'username', 'email'];
