// Stands in for the playground's files where the Worker is weighed without them.
export default {};
