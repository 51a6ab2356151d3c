// Learning by doing. Each activity is a view that takes the place of a lesson's pictures.

export const ACTIVITIES = {};
