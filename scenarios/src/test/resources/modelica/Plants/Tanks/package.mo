within Plants;
package Tanks
end Tanks;
