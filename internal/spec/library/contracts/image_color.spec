package image/color

//ai:spec (color.Color).RGBA(c) (r, g, b, a)
//ai:trust ensures r <= 0xFFFF && g <= 0xFFFF && b <= 0xFFFF && a <= 0xFFFF
